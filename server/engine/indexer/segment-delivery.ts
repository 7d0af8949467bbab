// The main thread gets a copy of each segment that is not on disk. Shared memory would save the copy, but V8 does not
// count it when it decides to collect, so every version of a growing log would pile up. A publication lists all of a
// folder's segments, and a process that cannot write may have many in memory, so the bytes go with the first one only.
import type { PublishedSegment } from "../../backends/embedded/format/segment";
import type { StateEvent } from "./messages";

const OMITTED = new Uint8Array(0);

/** The indexer thread's end. */
export class SegmentOutbox {
  private readonly sent = new WeakSet<Uint8Array>();

  omitSent(state: StateEvent): StateEvent {
    const omit = (segment: PublishedSegment): PublishedSegment => {
      if (typeof segment.location === "string") return segment;
      if (this.sent.has(segment.location)) return { ...segment, location: OMITTED };
      this.sent.add(segment.location);
      return segment;
    };
    const publications = state.publications.map((each) => ({ ...each, segments: each.segments.map(omit) }));
    return { ...state, publications };
  }
}

/** The main thread's end. It must see every message, in order. */
export class SegmentInbox {
  private readonly latestByRoot = new Map<string, PublishedSegment[]>();

  restoreOmitted(state: StateEvent): StateEvent {
    const { latestByRoot } = this;
    for (const root of latestByRoot.keys()) {
      if (!state.reports.some((report) => report.root === root)) latestByRoot.delete(root);
    }
    for (const { root, segments } of state.publications) {
      for (const segment of segments.filter(({ location }) => location.length === 0)) {
        segment.location = latestByRoot.get(root)?.find(({ id }) => id === segment.id)?.location ?? OMITTED;
      }
      latestByRoot.set(root, segments);
    }
    return state;
  }
}
