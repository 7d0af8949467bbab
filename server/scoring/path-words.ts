import { fold, FULL_FOLDING } from "../text/fold";
import { splitIdentifier, stemWord } from "../text/identifiers";
import { CJK, tokenize, WORD } from "../text/tokens";

/**
 * A text in the form in which terms and the names in a path are compared: a name has a term if its form includes the term's.
 * Each word or part of an identifier is a stem between brackets, so that "handler" is in JobHandlers/ and "and" is
 * not. CJK text has no brackets, and so matches anywhere. The forms of two names join into the form of their path.
 */
export function toPathWords(text: string): string {
  return tokenize(fold(text, { ...FULL_FOLDING, keepAsciiCase: true }))
    .flatMap((token) => {
      if (token.class === CJK) return token.text;
      return token.class === WORD ? splitIdentifier(token.text).map((part) => `<${stemWord(part)}>`) : [];
    })
    .join("");
}
