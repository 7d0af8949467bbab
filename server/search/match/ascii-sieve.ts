import type { QueryNode } from "../../query/syntax";
import { tokensOf } from "../../text/tokens";

/** A shorter text lets the scan skip too little to be quicker than matching. */
const SHORTEST_TEXT = 5;
/** Bounds the work on a text that nearly matches everywhere. */
const LONGEST_TEXT = 32;
const CASE_BIT = 0x20;

/**
 * Tells from its bytes that a plain ASCII file cannot match, which spares decoding and folding it. The index knows
 * only that a file has the tokens of a text such as `i < n;`, so most of that text's candidates end here.
 */
export function asciiSieveOf(root: QueryNode | undefined): ((bytes: Buffer) => boolean) | undefined {
  const tests = (root ? requiredTextsOf(root) : [])
    .filter((text) => text.length >= SHORTEST_TEXT && /^[ -~]+$/.test(text) && tokensOf(text).length > 1)
    .map((text) => holderTest(text.slice(0, LONGEST_TEXT)));
  return tests.length > 0 ? (bytes) => tests.every((test) => test(bytes)) : undefined;
}

function requiredTextsOf(node: QueryNode): string[] {
  if (node.kind === "and") return node.children.flatMap(requiredTextsOf);
  return node.kind === "text" ? [node.text] : node.kind === "phrase" ? node.words : [];
}

/** Horspool's search. Ignoring the case bit also joins a few symbols, which only lets more files through. */
function holderTest(text: string): (bytes: Buffer) => boolean {
  const needle = Buffer.from(text).map((byte) => byte | CASE_BIT);
  const last = needle.length - 1;
  const skips = new Uint8Array(0x100).fill(needle.length);
  for (let at = 0; at < last; at++) skips[needle[at]] = last - at;
  return (bytes) => {
    for (let end = last; end < bytes.length; end += skips[bytes[end] | CASE_BIT]) {
      let same = 0;
      while (same <= last && (bytes[end - same] | CASE_BIT) === needle[last - same]) same++;
      if (same > last) return true;
    }
    return false;
  };
}
