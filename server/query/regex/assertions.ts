import { WORD } from "./character-sets";

// JavaScript's own ^ and $ also hold inside a CRLF and at U+2028 and U+2029, where the editor starts no line.
export const LINE_START = String.raw`^(?<!\r(?=\n)|[\u2028\u2029])`;
export const LINE_END = String.raw`$(?!(?<=\r)\n|[\u2028\u2029])`;
export const TEXT_START = "(?<![^])";
export const TEXT_END = "(?![^])";

/** Any line end, in one way only, so that two of these cannot share a CRLF. */
export const LINE_BREAK = String.raw`(?:\r?\n|\r(?!\n))`;

const AFTER_WORD = `(?<=[${WORD}])`;
const BEFORE_WORD = `(?=[${WORD}])`;
export const NOT_AFTER_WORD = `(?<![${WORD}])`;
export const NOT_BEFORE_WORD = `(?![${WORD}])`;

export const WORD_START = NOT_AFTER_WORD + BEFORE_WORD;
export const WORD_END = AFTER_WORD + NOT_BEFORE_WORD;
export const WORD_BOUNDARY = `(?:${WORD_START}|${WORD_END})`;
export const NO_WORD_BOUNDARY = `(?:${AFTER_WORD}${BEFORE_WORD}|${NOT_AFTER_WORD}${NOT_BEFORE_WORD})`;
