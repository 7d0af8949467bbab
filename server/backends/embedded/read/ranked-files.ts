import type { ScorePart, SortOrder } from "../../../../shared/search";
import { LIMITS } from "../../../../shared/limits";
import { locationOf, uriOf } from "../../../files/paths";
import { readBytes } from "../../../files/read-text";
import { decode, isPlainAscii } from "../../../text/encoding/decode";
import type { Candidate } from "../../backend";
import { orderOf } from "../../order";
import { Heap } from "./heap";
import { IndexedFile } from "./indexed-file";
import type { Scorer } from "./scorer";
import type { Snapshot } from "./snapshot";

/** Files are decoded as soon as they are read, so one buffer serves them all. */
const scratch = Buffer.allocUnsafeSlow(1 << 20);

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
    return uriOf(this.part.folder.root, this.path);
  }

  read(sieve?: (ascii: Buffer) => boolean): { text: string; encoding: string } | undefined {
    const { segment, folder, texts } = this.part;
    const { encoding, setting } = segment.files.readingOf(this.place);
    if (texts) return { text: texts[this.place], encoding };
    const read = readBytes(locationOf(folder.root, this.path), LIMITS.fileSizeMB * 2 ** 20, scratch);
    if (!read || "skipped" in read) return undefined;
    if (sieve && encoding === "utf8" && isPlainAscii(read.bytes) && !sieve(read.bytes)) return undefined;
    // The text must be the one that was indexed, and a guess can depend on the files read before it.
    const isAsIndexed = read.bytes.length === this.size && (encoding !== "utf8" || setting !== undefined);
    return decode(read.bytes, isAsIndexed ? { forced: encoding } : undefined);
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
  const order = orderOf(sort);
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
