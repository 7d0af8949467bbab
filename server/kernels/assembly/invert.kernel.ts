// Builds the inverted index of one segment, from texts or from other segments' postings, and encodes its dictionaries.
// kernels/inverter.ts says how it is called.
import { resetDocument } from "./invert/document";
import { resetGrams } from "./invert/grams";
import { resetHeap } from "./invert/heap";
import { resetTerms } from "./invert/terms";
import { resetText } from "./invert/tokenizer";

export { finishDocument } from "./invert/document";
export { encodeDictionaries } from "./invert/encode";
export { internGram } from "./invert/grams";
export { appendPosting } from "./invert/lists";
export { internPiece, internTerm } from "./invert/terms";
export { reserveText, scanText } from "./invert/tokenizer";

/** Starts an empty index. Every address that was handed out becomes invalid. */
export function reset(): void {
  resetHeap();
  resetTerms();
  resetGrams();
  resetDocument();
  resetText();
}
