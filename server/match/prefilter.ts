import type { Prefilter } from "../documents/loader";
import type { QueryNode } from "../query/syntax";
import { ByteSearch } from "../text/byte-search";
import { tokenize } from "../text/tokens";

/** With a shorter text, the byte search skips too little to be faster than matching. */
const MIN_TEXT_LENGTH = 5;
/** Bounds the work on a text that nearly matches everywhere. */
const MAX_TEXT_LENGTH = 32;

/**
 * Compiles a test that rejects a plain ASCII file by its bytes, which saves decoding and folding it. For a text such
 * as `i < n;` the index knows only that a file has each token, so most candidates are rejected here.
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
