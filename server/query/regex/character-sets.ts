/** A set of characters: the inside of a class, or, where no class can say it, an expression that matches one. */
export type CharacterSet = { members: string; negated?: boolean } | { expression: string };

/** Word characters, as Unicode and ripgrep define them. */
export const WORD = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\u200c\u200d`;
export const BLANK = String.raw`\t\v\f \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000`;
export const BREAKS = String.raw`\r\n`;

/** A wider range spans whole scripts, and so has both cases of their letters already. */
const MAX_CASED_RANGE = 512;

/** One character, written so that it means itself inside and outside a class. */
export function escapeCodePoint(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  if (/[$()*+.?[\\\]^{|}]/.test(character)) return `\\${character}`;
  return /[\p{C}-]/u.test(character) ? `\\u{${codePoint.toString(16)}}` : character;
}

/** The inside of a class for a range of characters. */
export function formatRange(first: number, last: number, ignoreCase: boolean): string {
  let members =
    first === last ? escapeCodePoint(first) : `${escapeCodePoint(first)}-${escapeCodePoint(last)}`;
  if (!ignoreCase || last - first > MAX_CASED_RANGE) return members;
  for (let codePoint = first; codePoint <= last; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    const upper = character.toUpperCase();
    for (const other of new Set([character.toLowerCase(), upper, upper.toLowerCase()])) {
      const point = other.codePointAt(0) ?? 0;
      if ((point < first || point > last) && String.fromCodePoint(point) === other) members += other;
    }
  }
  return members;
}

export function toExpression(set: CharacterSet): string {
  return "expression" in set ? set.expression : `[${set.negated ? "^" : ""}${set.members}]`;
}

export function complement(set: CharacterSet): CharacterSet {
  if ("members" in set) return { members: set.members, negated: !set.negated };
  return { expression: `(?:(?!${set.expression})[^])` };
}

export function intersect(left: CharacterSet, right: CharacterSet): CharacterSet {
  return { expression: `(?:(?=${toExpression(left)})${toExpression(right)})` };
}

export function unite(sets: CharacterSet[]): CharacterSet {
  if (sets.length === 1) return sets[0];
  const members = sets.flatMap((set) => ("members" in set && !set.negated ? set.members : []));
  if (members.length === sets.length) return { members: members.join("") };
  // Plain alternatives that overlap would make a repetition backtrack without end; a lookahead is tried once.
  return { expression: `(?:(?=${sets.map(toExpression).join("|")})[^])` };
}

function includes(set: CharacterSet, character: string): boolean {
  return new RegExp(toExpression(set), "u").test(character);
}

export function withinLine(set: CharacterSet): CharacterSet {
  if ("members" in set && set.negated) return { members: set.members + BREAKS, negated: true };
  const blanks = "members" in set ? { members: set.members.replaceAll(BLANK + BREAKS, BLANK) } : set;
  if (!includes(blanks, "\r\n")) return blanks;
  return intersect({ members: BREAKS, negated: true }, blanks);
}
