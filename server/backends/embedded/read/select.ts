// Answers a selection: evaluates its index query, scores the matches, and returns them in order, a page at a time.
import type { ScorePart } from "../../../../shared/search";
import type { DocumentSource } from "../../../documents/loader";
import type { DocSet } from "../../../kernels/lookup";
import { pathToUri, toRelativePath, uriKey } from "../../../platform/paths";
import { countFacets } from "../../../query/facets";
import type { Candidate, Candidates, FileSelection, Selection } from "../../backend";
import { CandidateOrder } from "./candidate-order";
import { QueryEvaluator } from "./query-evaluator";
import { lookUpTerms, markNamedDocs, Scorer } from "./scorer";
import { IndexedFile, type Leaf, type Snapshot } from "./snapshot";
import type { SnapshotReader } from "./snapshot-reader";

/**
 * Does all its segment reads before it returns, so segments may be closed while the caller pages through the result.
 */
export function selectCandidates(
  reader: SnapshotReader,
  selection: Selection,
  complete: boolean,
): Candidates {
  const { snapshot, kernel } = reader;
  const { exports } = kernel;
  const { byName } = selection;
  const evaluator = new QueryEvaluator(reader);
  const matching = evaluator.evaluate(selection.indexQuery);
  const ranking = byName || exports.countSet(matching.docs) > 0 ? selection.ranking : [];
  const terms = lookUpTerms(reader, evaluator, ranking, byName ? exports.markLive() : matching.docs);
  const named = byName && evaluator.evaluate(byName, markNamedDocs(reader, terms)).docs;
  const docs = filterByScope(reader, named ? kernel.unite(matching.docs, named) : matching.docs, selection);
  const scorer = new Scorer(reader, terms, docs, selection);
  const { docIds, scores } = scorer;
  const order = new CandidateOrder(
    snapshot,
    docIds,
    scores,
    selection.isUnordered ? undefined : selection.sort,
  );
  const next = (count: number): Candidate[] => {
    const slots = order.take(count);
    const candidates = new Array<Candidate>(slots.length);
    for (let at = 0; at < slots.length; at++)
      candidates[at] = new FileCandidate(snapshot, docIds[slots[at]], scores[slots[at]], scorer);
    return candidates;
  };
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
  reader: SnapshotReader,
  matching: DocSet,
  { acceptsPath, within, files }: Selection,
): DocSet {
  const { snapshot, kernel } = reader;
  const docs = files ? keepSelected(reader, matching, files) : matching;
  const accepted = acceptsPath
    ? kernel.filter(docs, (docId) => acceptsPath(snapshot.path(docId), snapshot.leaf(docId).folder.root))
    : docs;
  if (within === undefined) return accepted;
  const scopePrefix = ({ folder: { root }, overlay }: Leaf): string | undefined => {
    if (overlay?.untitledUri !== undefined) return undefined;
    if (toRelativePath(within, root) !== undefined) return "";
    const inside = toRelativePath(root, within);
    return inside && `${inside}/`;
  };
  const prefixes = new Map(snapshot.leaves.map((leaf) => [leaf, scopePrefix(leaf)]));
  return kernel.filter(accepted, (docId) => {
    const prefix = prefixes.get(snapshot.leaf(docId));
    return prefix !== undefined && `${snapshot.path(docId)}/`.startsWith(prefix);
  });
}

function keepSelected(
  { snapshot, kernel }: SnapshotReader,
  docs: DocSet,
  { pathsByRoot, untitled }: FileSelection,
): DocSet {
  // The named paths are looked up, since they are mostly far fewer than the files that match.
  const selected = new Uint8Array(snapshot.maxDoc);
  for (const { segment, folder, overlay, docBase } of snapshot.leaves) {
    if (overlay?.untitledUri !== undefined)
      selected[docBase] = Number(untitled.has(uriKey(overlay.untitledUri)));
    for (const path of pathsByRoot.get(folder.root) ?? []) {
      const localDocId = segment.findDocId(path);
      if (localDocId >= 0) selected[docBase + localDocId] = 1;
    }
  }
  return kernel.filter(docs, (docId) => selected[docId] === 1);
}

class FileCandidate extends IndexedFile implements Candidate {
  private cachedUri?: string;

  constructor(
    snapshot: Snapshot,
    private readonly docId: number,
    readonly score: number,
    private readonly scorer: Scorer,
  ) {
    super(snapshot, docId);
  }

  get uri(): string {
    return (this.cachedUri ??= this.leaf.overlay?.untitledUri ?? pathToUri(this.leaf.folder.root, this.path));
  }

  locate(): DocumentSource {
    const { segment, folder, overlay } = this.leaf;
    const { path, size } = this;
    const { encoding, mixed, hasReading, setting, format } = segment.files.decoding(this.localDocId);
    if (overlay) return { kind: "editor", path, encoding, text: overlay.document.text };
    // The text must be the one that was indexed, and a guess can depend on the files read before it.
    const isPlain = encoding === "utf8" && !mixed && setting === undefined;
    const extracted = format && { format, cacheFile: folder.locateCache?.(path) };
    return {
      kind: "indexed",
      root: folder.root,
      path,
      size,
      encoding: isPlain ? undefined : encoding,
      mixed,
      hasReading,
      extracted,
    };
  }

  hasBonusToCheck(): boolean {
    return this.scorer.hasBonusToCheck(this.docId);
  }

  explain(): ScorePart[] {
    return this.scorer.explain(this.docId);
  }
}
