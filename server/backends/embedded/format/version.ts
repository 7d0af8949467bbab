/** Raise it with any change to a stored layout, or to how text is folded or split: other versions are rebuilt. */
export const FORMAT_VERSION = 1;

/** A stored file is not what was written. */
export class DamagedIndexError extends Error {
  override readonly name = "DamagedIndexError";

  constructor(
    readonly segmentId: string,
    cause: string,
  ) {
    super(cause);
  }
}
