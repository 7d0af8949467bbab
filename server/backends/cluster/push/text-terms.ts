import { CJK, WORD, type CharacterClass } from "../../../text/characters";
import { foldedForms } from "../../../text/fold";
import { toBigrams, tokenize } from "../../../text/tokens";
import { splitIdentifier, stemWord } from "../../../text/words";
import { endsOf } from "../joints";
import { isStemmable, LONGEST_WORD } from "../schema";

type Counts = Map<string, number>;
type TokenUses = ReturnType<typeof endsOf> & { kind: CharacterClass; count: number };

/** The terms of a text, for the fields of the same names in schema.ts. */
interface TextTerms {
  /** The distinct tokens that are not CJK, whose grams are indexed. */
  tokens: Set<string>;
  joints: Set<string>;
  words: Counts;
  parts: Set<string>;
  stems: Counts;
}

// Tokens are objects, and a file may be a single line of 64 MB.
const SLICE_LENGTH = 1 << 20;

export function termsOf(text: string): TextTerms {
  const terms: TextTerms = {
    tokens: new Set(),
    joints: new Set(),
    words: new Map(),
    parts: new Set(),
    stems: new Map(),
  };
  const [composed, ...others] = foldedForms(text, { hanVariants: true, keepAsciiCase: true });
  const counts = countTokens(composed, terms.joints);
  // The other form repeats nearly all of the first, and must not count twice.
  for (const form of others) {
    for (const [token, entry] of countTokens(form, terms.joints))
      if (!counts.has(token)) counts.set(token, entry);
  }
  for (const [token, { kind, count }] of counts) {
    if (kind === CJK) {
      const characters = Array.from(token);
      for (const term of characters.concat(toBigrams(characters))) add(terms.words, term, count);
    } else {
      terms.tokens.add(token.toLowerCase());
      if (kind === WORD) addWord(terms, token, count);
    }
  }
  return terms;
}

/** Also adds the joints between them to `joints`. */
function countTokens(form: string, joints: Set<string>): Map<string, TokenUses> {
  const counts = new Map<string, TokenUses>();
  let previous: TokenUses | undefined;
  for (let start = 0, length = SLICE_LENGTH; start < form.length;) {
    const tokens = tokenize(form.slice(start, start + length));
    const isLast = start + length >= form.length;
    // A slice's end may cut a token, or a surrogate pair that then looks like a token of its own.
    const resumeAt = isLast || tokens.length === 0 ? length : (tokens.splice(-2).at(0)?.start ?? 0);
    for (const token of tokens) {
      let uses = counts.get(token.text);
      if (!uses) counts.set(token.text, (uses = { kind: token.class, count: 0, ...endsOf(token) }));
      uses.count++;
      if (previous) joints.add(previous.tail + uses.head);
      previous = uses;
    }
    start += resumeAt;
    length = resumeAt === 0 ? 2 * length : SLICE_LENGTH;
  }
  return counts;
}

function addWord(terms: TextTerms, word: string, count: number): void {
  const parts = splitIdentifier(word).filter((part) => part !== word && part.length <= LONGEST_WORD);
  if (word.length <= LONGEST_WORD) add(terms.words, word.toLowerCase(), count);
  for (const part of parts) terms.parts.add(part.toLowerCase());
  for (const piece of [word, ...parts]) if (isStemmable(piece)) add(terms.stems, stemWord(piece), count);
}

function add(counts: Counts, term: string, count: number): void {
  counts.set(term, (counts.get(term) ?? 0) + count);
}
