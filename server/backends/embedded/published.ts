/** A segment as its writer hands it to the thread that searches. */
export interface PublishedSegment {
  id: string;
  /** Its file, or its bytes in shared memory while it is not on disk. */
  location: string | Uint8Array;
  deleted: number[];
}
