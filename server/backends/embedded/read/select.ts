// Answers a selection: evaluates its index query, scores the matches, and returns them in order, a page at a time.
import { LIMITS } from "../../../../shared/limits";
import type { ScorePart, SortOrder } from "../../../../shared/search";
import { Document } from "../../../documents/document";
import { loadDocument, type Prefilter } from "../../../documents/loader";
import { pathToUri, toRelativePath, toFsPath } from "../../../platform/paths";
import { countFacets } from "../../../query/facets";
import { createComparator } from "../../../query/order";
import type { Candidate, Candidates, Selection } from "../../backend";
import { union } from "./int-sets";
import type { PostingAccumulator } from "./posting-accumulator";
import { QueryEvaluator } from "./query-evaluator";
import { Scorer } from "./scorer";
import { IndexedFile, type Leaf, type Snapshot } from "./snapshot";

/** The 8th best of every 32nd score is a threshold that about 250 documents reach. */
const TOP_SAMPLE = { stride: 32, rank: 8 };

/**
 * Does all its segment reads before it returns, so segments may be closed while the caller pages through the result.
 */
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
  const named = byName && evaluator.evaluate(byName, union(scorer.fileNameMatches(), snapshot.maxDoc)).docIds;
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
    if (toRelativePath(within, root) !== undefined) return "";
    const inside = toRelativePath(root, within);
    return inside && `${inside}/`;
  };
  const prefixes = new Map(snapshot.leaves.map((leaf) => [leaf, scopePrefix(leaf)]));
  return accepted.filter((docId) => {
    const prefix = prefixes.get(snapshot.leaf(docId));
    return prefix !== undefined && `${snapshot.path(docId)}/`.startsWith(prefix);
  });
}

/** Returns a function that yields the next `count` candidates in sort order. */
function rankCandidates(
  snapshot: Snapshot,
  docIds: Int32Array,
  scorer: Scorer,
  sort: SortOrder,
): (count: number) => Candidate[] {
  const scores = scorer.score(docIds);
  const candidateAt = (slot: number): Candidate =>
    new FileCandidate(snapshot, docIds[slot], scores[slot], scorer);
  const order = createComparator(sort);
  const precedes = (left: number, right: number): boolean =>
    sort === "relevance" && scores[left] !== scores[right]
      ? scores[left] > scores[right]
      : order(candidateAt(left), candidateAt(right)) < 0;
  // The first page rarely goes past the top scores, so the heap of the rest is built only on demand.
  const threshold = sort === "relevance" ? estimateTopThreshold(scores) : 0;
  const top = new Heap(selectSlots(scores, threshold, true), precedes);
  let rest: Heap | undefined;
  const pop = (): number | undefined =>
    top.pop() ?? (rest ??= new Heap(selectSlots(scores, threshold, false), precedes)).pop();
  return (count) => {
    const candidates: Candidate[] = [];
    for (let slot; candidates.length < count && (slot = pop()) !== undefined;)
      candidates.push(candidateAt(slot));
    return candidates;
  };
}

function estimateTopThreshold(scores: Float64Array): number {
  const sample = new Float64Array(Math.floor(scores.length / TOP_SAMPLE.stride));
  for (let at = 0; at < sample.length; at++) sample[at] = scores[at * TOP_SAMPLE.stride];
  return sample.sort().at(-TOP_SAMPLE.rank) ?? 0;
}

function selectSlots(scores: Float64Array, threshold: number, isTop: boolean): Int32Array {
  const slots: number[] = [];
  for (let slot = 0; slot < scores.length; slot++) if (scores[slot] >= threshold === isTop) slots.push(slot);
  return new Int32Array(slots);
}

class FileCandidate extends IndexedFile implements Candidate {
  constructor(
    snapshot: Snapshot,
    private readonly docId: number,
    readonly score: number,
    private readonly scorer: Scorer,
  ) {
    super(snapshot, docId);
  }

  get uri(): string {
    return pathToUri(this.leaf.folder.root, this.path);
  }

  async load(prefilter?: Prefilter): Promise<Document | undefined> {
    const { segment, folder, documents } = this.leaf;
    if (documents) return documents[this.localDocId];
    const { path, size } = this;
    const { encoding, setting } = segment.files.decoding(this.localDocId);
    const loaded = await loadDocument({
      kind: "file",
      path,
      location: toFsPath(folder.root, path),
      maxBytes: LIMITS.fileSizeMB * 2 ** 20,
      // The text must be the one that was indexed, and a guess can depend on the files read before it.
      indexed: encoding !== "utf8" || setting !== undefined ? { size, encoding } : undefined,
      prefilter,
    });
    return loaded instanceof Document ? loaded : undefined;
  }

  mayBeProminent(): boolean {
    return this.scorer.hasProminentTerm(this.docId);
  }

  explain(): ScorePart[] {
    return this.scorer.explain(this.docId);
  }
}

/** A binary heap built in place over `items`, so that only the items that are popped get sorted. */
class Heap {
  private size: number;

  constructor(
    private readonly items: Int32Array,
    private readonly precedes: (left: number, right: number) => boolean,
  ) {
    this.size = items.length;
    for (let at = (this.size >> 1) - 1; at >= 0; at--) this.siftDown(at);
  }

  pop(): number | undefined {
    if (this.size === 0) return undefined;
    const first = this.items[0];
    this.items[0] = this.items[--this.size];
    this.siftDown(0);
    return first;
  }

  private siftDown(from: number): void {
    const { items, size, precedes } = this;
    const item = items[from];
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && precedes(items[child + 1], items[child])) child++;
      if (!precedes(items[child], item)) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = item;
  }
}
