// Paths and names are each one token in a field of grams, so that any piece of them can be asked for.
import { WORD } from "../../text/characters";
import { fold, foldedForms } from "../../text/fold";
import { tokenize } from "../../text/tokens";
import { splitIdentifier } from "../../text/words";

/** The leading slash makes the first folder look like any other. */
export function pathTokensOf(path: string): string[] {
  return foldedForms(`/${path}`).map((form) => form.replaceAll("\\", "/"));
}

/** Set apart from the name's words by a character that no name holds. */
export function wholeNameToken(folded: string): string {
  return `/${folded}`;
}

/** The name, its words and their parts, and the name as a whole with and without its extension. */
export function nameTokensOf(name: string): string[] {
  const words = tokenize(name).flatMap((token) => [
    token.text,
    ...(token.class === WORD ? splitIdentifier(token.text) : []),
  ]);
  const wholes = [name, name.replace(/(?<=.)\.[^.]*$/s, "")].map((whole) => wholeNameToken(fold(whole)));
  return [...new Set([...foldedForms(name), ...words.map((word) => fold(word)), ...wholes])];
}
