import { type Choices, FIT_RANK, type List, type LookupKernel } from "../../../kernels/lookup";
import type { TextQuery } from "../../../query/index-query";
import { CJK, SYMBOL, type Token, tokenize, WORD } from "../../../text/tokens";
import { isTruncated, writeAtomPattern, writeCompoundPattern } from "./patterns";
import type { SnapshotReader } from "./snapshot-reader";

export interface LookupResult {
  postings: List;
  /** True if every listed document is known to contain the text. */
  certain: boolean;
}

/** A token of the query. Text before or after it anchors it to the start or end of a token in the document. */
interface AnchoredToken extends Token {
  starts: boolean;
  ends: boolean;
}

/** Limits the tokens looked up for a long text, and the pairs for a long CJK run. This many narrow it enough. */
const MAX_LOOKUPS = 16;
/** With at most this many candidates left, one-character tokens are left to the verifier. */
const MAX_DOCS_TO_VERIFY = 100;
const MIN_SELECTIVITY = 4;

/** Finds the documents that may contain a text, by intersecting the postings of its tokens. */
export class TextLookup {
  private readonly kernel: LookupKernel;

  constructor(private readonly reader: SnapshotReader) {
    this.kernel = reader.kernel;
  }

  /** `folded` is one folded form of the query's text. Returns undefined for white space alone, which is not indexed. */
  find(folded: string, { startsWord = false, endsWord = false }: TextQuery): LookupResult | undefined {
    const tokens = tokenize(folded).map((token): AnchoredToken => ({
      ...token,
      starts: token.start > 0 || (startsWord && token.class === WORD),
      ends: token.start + token.text.length < folded.length || (endsWord && token.class === WORD),
    }));
    const selectiveTokens = tokens.filter((token) => selectivity(token) >= MIN_SELECTIVITY).length;
    let found: LookupResult | undefined;
    for (const token of tokens
      .sort((left, right) => selectivity(right) - selectivity(left))
      .slice(0, MAX_LOOKUPS)) {
      const docsLeft = found && this.kernel.getLength(found.postings);
      if (docsLeft === 0) break;
      if (docsLeft !== undefined && canSkip(token, docsLeft, selectiveTokens)) continue;
      const next = this.findToken(token, found?.postings);
      found = found
        ? {
            postings: this.kernel.exports.intersectPostings(found.postings, next.postings, false),
            certain: false,
          }
        : next;
    }
    if (!found) return undefined;
    return { postings: found.postings, certain: found.certain && !tokens[0].starts && !tokens[0].ends };
  }

  /** The documents that may contain a run with one character from each of the choices. */
  findChoices(choices: string[]): List {
    const { kernel } = this;
    const { exports } = kernel;
    if (choices.includes("")) return exports.takePostings(0);
    const positions = choices.map((characters) => kernel.writeChoices(characters));
    if (positions.length <= 2) return this.findRun(positions).postings;
    const address = kernel.writeInts(positions);
    this.reader.forEachSegment(() => exports.addChains(address, positions.length));
    const chains = exports.takePostings(0);
    // The last pair's stats approximate those of the whole run.
    return exports.intersectPostings(chains, this.findRun(positions.slice(-2), chains).postings, false);
  }

  private findRun(choices: Choices[], among?: List): LookupResult {
    const { kernel } = this;
    const { exports } = kernel;
    const findPair = (position: number, within?: List): List => {
      const seconds = choices.at(position + 1) ?? 0;
      this.reader.forEachSegment(() => exports.addGrams(choices[position], seconds, FIT_RANK.whole), within);
      return exports.takePostings(within ?? 0);
    };
    let postings = findPair(0, among);
    const pairCount = Math.min(choices.length - 1, MAX_LOOKUPS);
    for (let position = 1; position < pairCount && kernel.getLength(postings) > 0; position++)
      postings = exports.intersectPostings(postings, findPair(position, postings), true);
    return { postings, certain: choices.length <= 2 };
  }

  private findToken(token: AnchoredToken, among?: List): LookupResult {
    const { kernel } = this;
    const { text } = token;
    if (token.class === CJK)
      return this.findRun(
        Array.from(text, (character) => kernel.writeChoices(character)),
        among,
      );
    if (text.includes("_")) this.addCompounds(token, among);
    else this.addAtoms(token, among);
    // The index knows which documents have an underscore, but not which have a run of them.
    return {
      postings: kernel.exports.takePostings(among ?? 0),
      certain: !isTruncated(text) && !/^__+$/.test(text),
    };
  }

  private addAtoms({ text, starts, ends, class: kind }: AnchoredToken, among?: List): void {
    const { kernel } = this;
    const { exports } = kernel;
    // A single unanchored letter or digit is looked up as a whole atom. Its gram covers its occurrences inside atoms.
    const isLone = /^[a-z0-9]$/.test(text) && !starts && !ends;
    const gram = isLone ? kernel.writeChoices(text) : undefined;
    const pattern = writeAtomPattern(kernel, text, starts || isLone, ends || isLone);
    this.reader.forEachSegment(() => {
      if (gram) exports.addGrams(gram, 0, FIT_RANK.middle);
      exports.addAtoms(pattern, kind === SYMBOL, starts && ends);
    }, among);
  }

  private addCompounds(token: AnchoredToken, among?: List): void {
    const { exports } = this.kernel;
    const { pieces, count, ends, hasText } = writeCompoundPattern(
      this.kernel,
      token.text,
      token.starts,
      token.ends,
    );
    this.reader.forEachSegment(
      () => (hasText ? exports.addCompounds(pieces, count, ends) : exports.addUnderscores()),
      among,
    );
  }
}

/**
 * Whether a token's lookup costs more than it saves. Nearly every document has a given symbol, or a word that starts
 * or ends with a given letter, so those are skipped if few documents are left or the text has selective tokens.
 */
function canSkip(token: AnchoredToken, docsLeft: number, selectiveTokens: number): boolean {
  if (token.class === CJK || token.text.length > 1) return false;
  const isOpenLetter = token.class === WORD && selectivity(token) === 0;
  return docsLeft <= MAX_DOCS_TO_VERIFY || selectiveTokens >= (isOpenLetter ? 1 : 2);
}

/** Higher for tokens that are likely to be rare and fast to look up; 0 for the least selective. */
function selectivity({ text, starts, ends, class: kind }: AnchoredToken): number {
  if (kind === CJK) return 4 * text.length;
  return text.length - (starts && ends ? 0 : 1);
}
