import { charClass, SPACE, type CharacterClass } from "./characters";

export interface Token {
  text: string;
  start: number;
  class: CharacterClass;
}

/** Splits text into its runs of word characters, of symbols and of CJK characters, leaving white space out. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  let current: CharacterClass = SPACE;
  for (let at = 0; at <= text.length;) {
    const codePoint = text.codePointAt(at) ?? 0x20;
    const next = charClass(codePoint);
    if (next !== current) {
      if (current !== SPACE) tokens.push({ text: text.slice(start, at), start, class: current });
      start = at;
      current = next;
    }
    at += codePoint > 0xffff ? 2 : 1;
  }
  return tokens;
}

/** Each pair of adjacent characters. */
export function toBigrams(characters: string[]): string[] {
  return characters.slice(1).map((second, index) => characters[index] + second);
}
