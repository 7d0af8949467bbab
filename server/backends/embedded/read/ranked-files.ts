import { LIMITS } from "../../../../shared/limits";
import type { ScorePart, SortOrder } from "../../../../shared/search";
import type { Document } from "../../../documents/document";
import { type Prefilter, tryLoadDocument } from "../../../documents/loader";
import { toFsPath, pathToUri } from "../../../platform/paths";
import type { Candidate } from "../../backend";
import { createComparator } from "../../order";
import { Heap } from "./heap";
import { IndexedFile } from "./indexed-file";
import type { Scorer } from "./scorer";
import type { Snapshot } from "./snapshot";

/** About 250 files score at least as much as the eighth best of every 32nd. */
const TOP_SAMPLE = { stride: 32, rank: 8 };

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

  load(prefilter?: Prefilter): Promise<Document | undefined> {
    const { segment, folder, documents } = this.leaf;
    if (documents) return Promise.resolve(documents[this.localDocId]);
    const { path, size } = this;
    const { encoding, setting } = segment.files.decoding(this.localDocId);
    return tryLoadDocument({
      kind: "file",
      path,
      location: toFsPath(folder.root, path),
      maxBytes: LIMITS.fileSizeMB * 2 ** 20,
      // The text must be the one that was indexed, and a guess can depend on the files read before it.
      indexed: encoding !== "utf8" || setting !== undefined ? { size, encoding } : undefined,
      prefilter,
    });
  }

  mayBeProminent(): boolean {
    return this.scorer.hasProminentTerm(this.docId);
  }

  explain(): ScorePart[] {
    return this.scorer.explain(this.docId);
  }
}

/** Returns a function that gives `docIds` as candidates, in order, so many at a time. */
export function rankCandidates(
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
  // A first page seldom gets past the leaders, so the others are put in order only when it does.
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
