import { relativePathIn } from "../../../platform/paths";
import type { Candidates, Selection } from "../../backend";
import { countFacets } from "../../facet-counts";
import type { Collector } from "./collector";
import { IndexedFile } from "./indexed-file";
import { rankFiles } from "./ranked-files";
import { Resolver } from "./resolver";
import { Scorer } from "./scorer";
import type { Part, Snapshot } from "./snapshot";
import { union } from "./sorted-sets";

/** Reads all that it needs from the segments before it returns, so they may be closed while the caller pages. */
export function selectFrom(
  snapshot: Snapshot,
  collector: Collector,
  selection: Selection,
  complete: boolean,
): Candidates {
  const resolver = new Resolver(snapshot, collector);
  const matching = resolver.filesFor(selection.indexQuery);
  const { byName } = selection;
  const scorer = new Scorer(
    snapshot,
    resolver,
    matching.files.length > 0 || byName ? selection.ranking : [],
    byName ? undefined : matching.files,
  );
  const named = byName && resolver.filesFor(byName, union(scorer.namedFiles(), snapshot.size)).files;
  const files = inScope(
    snapshot,
    named ? union([matching.files, named], snapshot.size) : matching.files,
    selection,
  );
  const next = rankFiles(snapshot, files, scorer, selection.sort);
  return {
    count: files.length,
    certain: matching.certain && !byName,
    complete,
    notices: [],
    next: (count) => Promise.resolve(next(count)),
    countFacets: () =>
      Promise.resolve(countFacets(Array.from(files, (file) => new IndexedFile(snapshot, file)))),
    close: () => undefined,
  };
}

function inScope(snapshot: Snapshot, files: Int32Array, { acceptsPath, within }: Selection): Int32Array {
  const accepted = acceptsPath
    ? files.filter((file) => acceptsPath(snapshot.pathOf(file), snapshot.partOf(file).folder.root))
    : files;
  if (within === undefined) return accepted;
  const prefixOf = ({ folder: { root } }: Part): string | undefined => {
    if (relativePathIn(within, root) !== undefined) return "";
    const inside = relativePathIn(root, within);
    return inside && `${inside}/`;
  };
  const prefixes = new Map(snapshot.parts.map((part) => [part, prefixOf(part)]));
  return accepted.filter((file) => {
    const prefix = prefixes.get(snapshot.partOf(file));
    return prefix !== undefined && `${snapshot.pathOf(file)}/`.startsWith(prefix);
  });
}
