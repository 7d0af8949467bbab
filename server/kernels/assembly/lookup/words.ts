// Hands the host those words of a segment that are frequent enough to be among its top ones.
import { collectGram, collectWord } from "./host";
import { countPostings } from "./postings";

let minDocFrequency = 1;

export function beginWords(): void {
  minDocFrequency = 1;
}

/** The document frequency of a word with up to two lists that lie end to end; 0 if it is too low. */
export function countIfFrequent(dictionary: i32, offset: i32, size: i32): i32 {
  // A posting takes at least one byte.
  if (size < minDocFrequency) return 0;
  const docFrequency = countPostings(dictionary, offset, size);
  return docFrequency < minDocFrequency ? 0 : docFrequency;
}

export function offerWord(start: usize, end: usize, docFrequency: i32): void {
  if (docFrequency > 0) minDocFrequency = collectWord(start, end, docFrequency);
}

export function offerGram(first: i32, second: i32, docFrequency: i32): void {
  if (docFrequency > 0) minDocFrequency = collectGram(first, second, docFrequency);
}
