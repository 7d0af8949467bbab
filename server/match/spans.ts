/** A match in a file's original text, in UTF-16 offsets. */
export interface Span {
  start: number;
  end: number;
  /** The index of the query term that matched. */
  term: number;
}
