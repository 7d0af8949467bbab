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
const LEADERS = { stride: 32, rank: 8 };

class FileCandidate extends IndexedFile implements Candidate {
  constructor(
    snapshot: Snapshot,
    private readonly file: number,
    readonly score: number,
    private readonly scorer: Scorer,
  ) {
    super(snapshot, file);
  }

  get uri(): string {
    return pathToUri(this.part.folder.root, this.path);
  }

  load(prefilter?: Prefilter): Promise<Document | undefined> {
    const { segment, folder, documents } = this.part;
    if (documents) return Promise.resolve(documents[this.place]);
    const { path, size } = this;
    const { encoding, setting } = segment.files.readingOf(this.place);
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
    return this.scorer.isProminentIn(this.file);
  }

  explain(): ScorePart[] {
    return this.scorer.explain(this.file);
  }
}

/** Returns a function that gives `files` as candidates, in order, so many at a time. */
export function rankFiles(
  snapshot: Snapshot,
  files: Int32Array,
  scorer: Scorer,
  sort: SortOrder,
): (count: number) => Candidate[] {
  const scores = scorer.scoresOf(files);
  const candidateAt = (place: number): Candidate =>
    new FileCandidate(snapshot, files[place], scores[place], scorer);
  const order = createComparator(sort);
  const precedes = (left: number, right: number): boolean =>
    sort === "relevance" && scores[left] !== scores[right]
      ? scores[left] > scores[right]
      : order(candidateAt(left), candidateAt(right)) < 0;
  // A first page seldom gets past the leaders, so the others are put in order only when it does.
  const cut = sort === "relevance" ? scoreOfLeaders(scores) : 0;
  const leaders = new Heap(placesOf(scores, cut, true), precedes);
  let others: Heap | undefined;
  const pop = (): number | undefined =>
    leaders.pop() ?? (others ??= new Heap(placesOf(scores, cut, false), precedes)).pop();
  return (count) => {
    const candidates: Candidate[] = [];
    for (let place; candidates.length < count && (place = pop()) !== undefined;)
      candidates.push(candidateAt(place));
    return candidates;
  };
}

function scoreOfLeaders(scores: Float64Array): number {
  const sample = new Float64Array(Math.floor(scores.length / LEADERS.stride));
  for (let at = 0; at < sample.length; at++) sample[at] = scores[at * LEADERS.stride];
  return sample.sort().at(-LEADERS.rank) ?? 0;
}

function placesOf(scores: Float64Array, cut: number, reachesCut: boolean): Int32Array {
  const places: number[] = [];
  for (let place = 0; place < scores.length; place++)
    if (scores[place] >= cut === reachesCut) places.push(place);
  return new Int32Array(places);
}
