import { KeyTable } from "./key-table";
import { Postings } from "./lists";

const CODE_POINT_BITS = 21;

export let grams = changetype<KeyTable>(0);

export function resetGrams(): void {
  grams = KeyTable.create();
}

/** The postings of a character (`second` is 0) or a pair. The key is that of `gramKey` in format/keyed-lists.ts. */
export function internGram(first: u32, second: u32): Postings {
  return grams.intern(((first as u64) << CODE_POINT_BITS) | second);
}
