// A joint is the end of one token with the start of the next. Joints tell "if (!ptr)" from the many files that merely
// hold its tokens, at a fraction of what every token's position would cost.
import { WORD } from "../../text/characters";
import type { Token } from "../../text/tokens";
import { EDGE, usable } from "./grams";

/** How many of a token's characters a joint holds, if it has that many. */
export function reachInto(token: Pick<Token, "class">): number {
  return token.class === WORD ? 3 : 1;
}

/** A token's share in the joints before and after it. One's `tail` and the next one's `head` make a term. */
export function endsOf(token: Pick<Token, "text" | "class">): { head: string; tail: string } {
  const reach = reachInto(token);
  // Twice as many units hold enough whole characters.
  const head = Array.from(token.text.slice(0, 2 * reach)).slice(0, reach);
  const tail = Array.from(token.text.slice(-2 * reach)).slice(-reach);
  return { head: usable(head.join("")).toLowerCase(), tail: usable(tail.join("")).toLowerCase() + EDGE };
}
