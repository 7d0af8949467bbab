/** Pinyin as it is typed: lower case, no tone marks, v for ü, and ' between syllables that the writer kept apart. */
export function normalizePinyin(pinyin: string): string {
  return pinyin
    .normalize("NFKD")
    .toLowerCase()
    .replaceAll("u\u0308", "v")
    .replace(/\p{M}/gu, "")
    .replace(/([ln])ue/g, "$1ve")
    .replace(/[\s'’]+/g, "'")
    .replace(/^'|'$/g, "");
}
