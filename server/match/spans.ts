/** A match in a file's original text, in UTF-16 offsets. */
export interface Span {
  start: number;
  end: number;
  /** Which of the query's terms matched. */
  term: number;
}
