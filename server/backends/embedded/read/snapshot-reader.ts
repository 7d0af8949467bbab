// Lends the thread's lookup kernel to one task at a time. The kernel's arena holds, from the bottom: the page cache,
// what it knows of the latest snapshot, and the lists and sets of the task.
import { WASM_PAGE_BYTES } from "../../../kernels/instantiate";
import { FIT_RANK, type List, type LookupHost, LookupKernel } from "../../../kernels/lookup";
import { sumBy } from "../../../platform/sum";
import { FIT } from "../../../scoring/weights";
import { charClass, WORD } from "../../../text/tokens";
import { PAGE_SIZE } from "../format/container";
import type { Leaf, Snapshot } from "./snapshot";

const MB = 2 ** 20;

/**
 * The most that is cached of each section of the dictionaries, over all segments, in their stored order. The system
 * caches the files as well, so a miss costs only a few microseconds.
 */
const CACHE_MB = {
  atoms: { table: 1, keys: 0, entries: 24, lists: 4 },
  compounds: { table: 1, keys: 0, entries: 1, lists: 1 },
  trigrams: { table: 0.5, keys: 0.5, entries: 2, lists: 2 },
  grams: { table: 0.5, keys: 0.5, entries: 2, lists: 2 },
};
const RING_FRAMES = Object.values(CACHE_MB).flatMap((sections) =>
  Object.values(sections).map((size) => (size * MB) / PAGE_SIZE),
);

/** Beyond the cache, enough for a search of a small index. Memory costs nothing until it is touched. */
const SPARE_BYTES = 2 * MB;

/** Fewer names are scanned in a fraction of a millisecond, which would not repay working out their signatures. */
const MIN_SIGNED_FILES = 10_000;
const ANY_SIGNATURE = ~0;

/** A kernel's memory never shrinks, so one that a task has grown by more than this is replaced. */
const MAX_TASK_BYTES = { fixed: 16 * MB, perDocument: 256 };

/** Runs lookups on the segments of a snapshot. It must not be kept beyond its task. */
export class SnapshotReader implements LookupHost {
  readonly kernel = new LookupKernel(this);
  /** Set by the search that makes the kernel call it. */
  judgeWord: LookupHost["judgeWord"] = refuse;
  collectWord: LookupHost["collectWord"] = refuse;
  private current?: Snapshot;
  private leaf?: Leaf;
  /** Weak, so that the segments of an old snapshot can be freed. */
  private described?: WeakRef<Snapshot>;
  private segmentAddresses: number[] = [];
  private readonly snapshotMark: number;
  private taskMark: number;

  constructor() {
    const { exports } = this.kernel;
    const frameCount = sumBy(RING_FRAMES, (frames) => frames);
    // In one step, since V8 collects the whole heap each time a memory this large grows.
    exports.memory.grow(Math.ceil((frameCount * PAGE_SIZE + SPARE_BYTES) / WASM_PAGE_BYTES));
    exports.createCache(frameCount);
    for (const [fit, rank] of Object.entries(FIT_RANK))
      exports.setFitWeight(rank, FIT[fit as keyof typeof FIT]);
    this.taskMark = this.snapshotMark = exports.markArena();
  }

  get snapshot(): Snapshot {
    return this.current ?? refuse();
  }

  get isOvergrown(): boolean {
    const { fixed, perDocument } = MAX_TASK_BYTES;
    const maxDoc = this.described?.deref()?.maxDoc ?? 0;
    return this.kernel.bytes.length - this.taskMark > fixed + perDocument * maxDoc;
  }

  run<T>(snapshot: Snapshot, task: (reader: SnapshotReader) => T): T {
    this.current = snapshot;
    try {
      if (this.described?.deref() !== snapshot) this.describe(snapshot);
      return task(this);
    } catch (error) {
      // The kernel may be left with the sums of an unfinished lookup.
      this.described = undefined;
      throw error;
    } finally {
      this.current = this.leaf = undefined;
      this.judgeWord = this.collectWord = refuse;
      this.kernel.exports.releaseArena(this.taskMark);
    }
  }

  /** Calls `visit` with the kernel in each segment, or only in those that have a document of `among`. */
  forEachSegment(visit: () => void, among?: List): void {
    const { leaves } = this.snapshot;
    const { exports } = this.kernel;
    for (let index = 0; index < leaves.length; index++) {
      this.leaf = leaves[index];
      exports.enterSegment(this.segmentAddresses[index]);
      if (!among || exports.hasSegmentDocs(among)) visit();
    }
  }

  /** Caches each kind of section that fits whole. */
  prefetch(): void {
    const { exports } = this.kernel;
    RING_FRAMES.forEach((frames, kind) => {
      if (countPages(this.snapshot, kind) <= frames) this.forEachSegment(() => exports.prefetch(kind));
    });
  }

  readSegment(start: number, size: number, target: Uint8Array, offset: number): void {
    (this.leaf ?? refuse()).segment.container.fetch(start, size, target, offset);
  }

  rejectPage(page: number): never {
    throw (this.leaf ?? refuse()).segment.container.checksumError(page);
  }

  isWordCharacter(codePoint: number): boolean {
    return charClass(codePoint) === WORD;
  }

  private describe(snapshot: Snapshot): void {
    const { kernel } = this;
    const { exports } = kernel;
    const { leaves } = snapshot;
    exports.releaseArena(this.snapshotMark);
    RING_FRAMES.reduce((firstFrame, frames, kind) => {
      // Frames cost nothing until they are filled, so a small index must not fill them with pages of old segments.
      exports.limitRing(kind, firstFrame, Math.min(frames, 2 * countPages(snapshot, kind)));
      return firstFrame + frames;
    }, 0);
    this.segmentAddresses = leaves.map(({ segment: { files, container, sections }, docBase }) =>
      kernel.writeInts([
        docBase,
        files.count,
        container.bodySize,
        kernel.write(container.checksums),
        ...sections.flatMap(({ start, size, keyBase }) => [start, size, keyBase]),
      ]),
    );
    exports.setDocuments(
      snapshot.maxDoc,
      kernel.write(snapshot.weights),
      kernel.write(snapshot.lengthNorms),
      kernel.write(snapshot.roles),
    );
    exports.setFileNames(
      kernel.write(Uint8Array.of(0), ...leaves.map(({ segment }) => segment.names)),
      snapshot.maxDoc < MIN_SIGNED_FILES
        ? kernel.write(new Int32Array(snapshot.maxDoc).fill(ANY_SIGNATURE))
        : kernel.write(...leaves.map(({ segment }) => segment.nameSignatures)),
    );
    exports.prepareCompounds(leaves.reduce((most, { segment }) => Math.max(most, segment.maxAtoms), 0));
    this.taskMark = exports.markArena();
    this.described = new WeakRef(snapshot);
  }
}

function countPages({ leaves }: Snapshot, kind: number): number {
  return sumBy(leaves, ({ segment }) => segment.sections[kind].pageCount);
}

function refuse(): never {
  throw new Error("The lookup kernel was used outside its task.");
}

let shared: SnapshotReader | undefined;

export function withReader<T>(snapshot: Snapshot, task: (reader: SnapshotReader) => T): T {
  const reader = (shared ??= new SnapshotReader());
  try {
    return reader.run(snapshot, task);
  } finally {
    if (reader.isOvergrown) shared = undefined;
  }
}

/** For work that reads no segment, outside any task. */
export function withKernel<T>(task: (kernel: LookupKernel) => T): T {
  const { kernel } = (shared ??= new SnapshotReader());
  const mark = kernel.exports.markArena();
  const result = task(kernel);
  kernel.exports.releaseArena(mark);
  return result;
}
