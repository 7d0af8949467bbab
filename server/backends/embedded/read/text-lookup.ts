import type { TextQuery } from "../../../query/index-query";
import { FIT } from "../../../scoring/weights";
import { CJK, SYMBOL, type Token, tokenize, WORD } from "../../../text/tokens";
import { AtomCursor, EMPTY_ATOM } from "../format/atoms";
import { AtomPattern } from "./atom-pattern";
import { visitCandidateAtoms } from "./atom-search";
import { CompoundPattern, findCompounds } from "./compound-search";
import { toChoices, findChainedDocs, findGrams, type Choices } from "./gram-search";
import type { PostingAccumulator } from "./posting-accumulator";
import { NEUTRAL_STATS, PostingList } from "./posting-list";
import type { Leaf, Snapshot } from "./snapshot";

export interface LookupResult {
  postings: PostingList;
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
  constructor(
    private readonly snapshot: Snapshot,
    private readonly accumulator: PostingAccumulator,
  ) {}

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
      if (found?.postings.length === 0) break;
      if (found && canSkip(token, found.postings.length, selectiveTokens)) continue;
      const next = this.findToken(token, found?.postings);
      found = found ? { postings: found.postings.and(next.postings, "either"), certain: false } : next;
    }
    if (!found) return undefined;
    return { postings: found.postings, certain: found.certain && !tokens[0].starts && !tokens[0].ends };
  }

  /** The documents that may contain a run with one character from each of the choices. */
  findChoices(choices: Choices[]): PostingList {
    if (choices.length <= 2) return this.findRun(choices).postings;
    const linked = this.snapshot.leaves.flatMap(({ segment, docBase }) =>
      findChainedDocs(segment, choices).map((localDocId) => docBase + localDocId),
    );
    const chains = PostingList.allocate(linked.length);
    chains.docIds.set(linked);
    chains.stats.fill(NEUTRAL_STATS);
    // The last pair's stats approximate those of the whole run.
    return chains.and(this.findRun(choices.slice(-2), chains).postings, "either");
  }

  private findRun(choices: Choices[], among?: PostingList): LookupResult {
    const pairAt = (position: number, within?: PostingList): PostingList => {
      for (const { segment, docBase } of this.findLeaves(within)) {
        findGrams(segment, choices[position], choices.at(position + 1), (stored) =>
          this.accumulator.add(stored, docBase),
        );
      }
      return this.accumulator.take(within?.docIds);
    };
    let postings = pairAt(0, among);
    for (
      let position = 1;
      position < Math.min(choices.length - 1, MAX_LOOKUPS) && postings.length > 0;
      position++
    ) {
      postings = postings.and(pairAt(position, postings), "both");
    }
    return { postings, certain: choices.length <= 2 };
  }

  private findToken(token: AnchoredToken, among?: PostingList): LookupResult {
    if (token.class === CJK) return this.findRun(Array.from(token.text, toChoices), among);
    const leaves = this.findLeaves(among);
    const certain = token.text.includes("_")
      ? this.accumulateCompounds(token, leaves)
      : this.accumulateAtoms(token, leaves);
    return { postings: this.accumulator.take(among?.docIds), certain };
  }

  /** Returns whether the accumulated documents are certain to match, as does `accumulateCompounds`. */
  private accumulateAtoms(token: AnchoredToken, leaves: Leaf[]): boolean {
    // A single unanchored letter or digit is looked up as a whole atom. Its gram covers its occurrences inside atoms.
    const isLone = /^[a-z0-9]$/.test(token.text) && !token.starts && !token.ends;
    const pattern = new AtomPattern(token.text, token.starts || isLone, token.ends || isLone);
    for (const { segment, docBase } of leaves) {
      if (isLone)
        findGrams(segment, toChoices(token.text), undefined, (postings) =>
          this.accumulator.add(postings, docBase, FIT.middle),
        );
      visitCandidateAtoms(segment, pattern, (atom) => {
        const fit = pattern.bestFit(atom);
        if (fit === 0) return;
        // A symbol always counts as a whole match: the symbols next to it say nothing about relevance.
        if (atom.aloneSize > 0)
          this.accumulator.add(atom.alone(), docBase, token.class === SYMBOL ? FIT.whole : fit);
        if (atom.joinedSize > 0 && !(token.starts && token.ends))
          this.accumulator.add(atom.joined(), docBase, Math.min(fit, FIT.part));
      });
    }
    return !pattern.isTruncated;
  }

  private accumulateCompounds(token: AnchoredToken, leaves: Leaf[]): boolean {
    const pattern = new CompoundPattern(token.text, token.starts, token.ends);
    for (const { segment, docBase } of leaves) {
      if (!pattern.hasText) this.accumulator.add(AtomCursor.at(segment.atoms, EMPTY_ATOM).joined(), docBase);
      else
        findCompounds(segment, pattern, (compound, fit) =>
          this.accumulator.add(compound.postings(), docBase, fit),
        );
    }
    return pattern.hasText ? !pattern.isTruncated : token.text === "_";
  }

  private findLeaves(postings?: PostingList): Leaf[] {
    if (!postings) return this.snapshot.leaves;
    const { docIds } = postings;
    const leaves: Leaf[] = [];
    for (let at = 0, end = 0; at < docIds.length; at++) {
      if (docIds[at] < end) continue;
      const leaf = this.snapshot.leaf(docIds[at]);
      leaves.push(leaf);
      end = leaf.docBase + leaf.segment.files.count;
    }
    return leaves;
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
