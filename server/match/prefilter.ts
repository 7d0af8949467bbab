import type { Prefilter } from "../documents/loader";
import type { QueryNode } from "../query/syntax";
import { ByteSearch } from "../text/byte-search";
import { tokenize } from "../text/tokens";

/** A shorter text lets the scan skip too little to be quicker than matching. */
const MIN_TEXT_LENGTH = 5;
/** Bounds the work on a text that nearly matches everywhere. */
const MAX_TEXT_LENGTH = 32;

/**
 * Tells from its bytes that a plain ASCII file cannot match, which spares decoding and folding it. The index knows
 * only that a file has the tokens of a text such as `i < n;`, so most of that text's candidates end here.
 */
export function compilePrefilter(root: QueryNode | undefined): Prefilter | undefined {
  const searches = (root ? collectRequiredTexts(root) : [])
    .filter((text) => text.length >= MIN_TEXT_LENGTH && /^[ -~]+$/.test(text) && tokenize(text).length > 1)
    .map((text) => new ByteSearch(Buffer.from(text.slice(0, MAX_TEXT_LENGTH))));
  if (searches.length === 0) return undefined;
  return (bytes) => searches.every((search) => search.find(bytes, 0, bytes.length) >= 0);
}

function collectRequiredTexts(node: QueryNode): string[] {
  if (node.kind === "and") return node.children.flatMap(collectRequiredTexts);
  return node.kind === "text" ? [node.text] : node.kind === "phrase" ? node.words : [];
}
