import { relativePathIn } from "../../../platform/paths";
import type { Candidates, Selection } from "../../backend";
import { countFacets } from "../../facet-counts";
import type { PostingAccumulator } from "./collector";
import { IndexedFile } from "./indexed-file";
import { rankCandidates } from "./ranked-files";
import { QueryEvaluator } from "./resolver";
import { Scorer } from "./scorer";
import type { Leaf, Snapshot } from "./snapshot";
import { union } from "./sorted-sets";

/** Reads all that it needs from the segments before it returns, so they may be closed while the caller pages. */
export function selectCandidates(
  snapshot: Snapshot,
  accumulator: PostingAccumulator,
  selection: Selection,
  complete: boolean,
): Candidates {
  const evaluator = new QueryEvaluator(snapshot, accumulator);
  const matching = evaluator.evaluate(selection.indexQuery);
  const { byName } = selection;
  const scorer = new Scorer(
    snapshot,
    evaluator,
    matching.docIds.length > 0 || byName ? selection.ranking : [],
    byName ? undefined : matching.docIds,
  );
  const named = byName && evaluator.evaluate(byName, union(scorer.nameDocIds(), snapshot.maxDoc)).docIds;
  const docIds = filterByScope(
    snapshot,
    named ? union([matching.docIds, named], snapshot.maxDoc) : matching.docIds,
    selection,
  );
  const next = rankCandidates(snapshot, docIds, scorer, selection.sort);
  return {
    count: docIds.length,
    certain: matching.certain && !byName,
    complete,
    notices: [],
    next: (count) => Promise.resolve(next(count)),
    countFacets: () =>
      Promise.resolve(countFacets(Array.from(docIds, (docId) => new IndexedFile(snapshot, docId)))),
    close: () => undefined,
  };
}

function filterByScope(
  snapshot: Snapshot,
  docIds: Int32Array,
  { acceptsPath, within }: Selection,
): Int32Array {
  const accepted = acceptsPath
    ? docIds.filter((docId) => acceptsPath(snapshot.path(docId), snapshot.leaf(docId).folder.root))
    : docIds;
  if (within === undefined) return accepted;
  const scopePrefix = ({ folder: { root } }: Leaf): string | undefined => {
    if (relativePathIn(within, root) !== undefined) return "";
    const inside = relativePathIn(root, within);
    return inside && `${inside}/`;
  };
  const prefixes = new Map(snapshot.leaves.map((leaf) => [leaf, scopePrefix(leaf)]));
  return accepted.filter((docId) => {
    const prefix = prefixes.get(snapshot.leaf(docId));
    return prefix !== undefined && `${snapshot.path(docId)}/`.startsWith(prefix);
  });
}
