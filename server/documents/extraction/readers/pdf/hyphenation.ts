// Makes whole the words that a typesetter has cut with a hyphen at the end of a line.

const WORD = /[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}]+/gu;
const CUT_WORD = /(?<!\p{LC})(\p{LC}+)[-\u00ad\u2010]\n(\p{LC}+)(\S{0,40}?(?: |$))?/gmu;

/** The hyphen may be the word's own, as in "well-known". The rest of the document tells which. */
export class Hyphenation {
  readonly #words = new Set<string>();

  constructor(paragraphs: string[]) {
    for (const paragraph of paragraphs)
      for (const [word] of paragraph.replace(CUT_WORD, "$3").matchAll(WORD))
        this.#words.add(word.toLowerCase());
  }

  /** Moves the end of each cut word up to its start. */
  mend(paragraph: string): string {
    return paragraph.replace(CUT_WORD, (_, head: string, tail: string, rest: string | undefined) => {
      const hyphen = this.#isCompound(head, tail) ? "-" : "";
      return `${head}${hyphen}${tail}${rest?.replace(/ $/, "\n") ?? ""}`;
    });
  }

  #isCompound(head: string, tail: string): boolean {
    const isWord = (text: string): boolean => this.#words.has(text.toLowerCase());
    if (isWord(head + tail)) return false;
    const changesCase = /^\p{Lu}/u.test(tail) !== /\p{Lu}$/u.test(head);
    return changesCase || (isWord(head) && isWord(tail));
  }
}
