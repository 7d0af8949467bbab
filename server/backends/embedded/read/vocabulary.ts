// Lists indexed words by prefix, edit distance or Han characters, for completions and spelling suggestions.
import { compareStrings } from "../../../query/order";
import { withinEdits } from "../../../text/edit-distance";
import { fold } from "../../../text/fold";
import { CJK, charClass } from "../../../text/tokens";
import type { WordFrequency, WordPattern } from "../../backend";
import { AtomCursor } from "../format/atoms";
import type { ByteReader } from "../format/bytes";
import { CompoundCursor } from "../format/compounds";
import { gramFirst, gramSecond } from "../format/keyed-lists";
import { countPostings } from "../format/lists";
import type { Segment } from "../format/segment";
import { AtomPattern } from "./atom-pattern";
import { allBlocks, findBlocks, findFuzzyBlocks, visitAtoms, visitCandidateAtoms } from "./atom-search";
import { CompoundPattern, findCompounds } from "./compound-search";
import { toChoices, findGrams, type Choices } from "./gram-search";
import type { Snapshot } from "./snapshot";
import { createLetterPrefilter } from "./word-lookup";

/** A segment with at most this many blocks of atoms is scanned in full for a misspelt word. */
const MAX_FULL_SCAN_BLOCKS = 400;
/** A shorter prefix matches too many compounds to count them all. */
const MIN_COMPOUND_PREFIX_LENGTH = 3;

/** Collects a segment's top-k words by document frequency. Words that cannot make the top k are not decoded. */
class TopWordsCollector {
  private words: WordFrequency[] = [];
  private minDocFrequency = 1;

  constructor(private readonly limit: number) {}

  collect(spell: () => string, ...lists: ByteReader[]): void {
    // A posting takes at least one byte, so the lists' size is an upper bound on the document frequency.
    if (lists.reduce((bytes, list) => bytes + list.end - list.at, 0) < this.minDocFrequency) return;
    const docFrequency = lists.reduce((count, list) => count + countPostings(list), 0);
    if (docFrequency < this.minDocFrequency) return;
    if (this.words.push({ word: spell(), docFrequency }) < 2 * this.limit) return;
    this.words = topByDocFrequency(this.words, this.limit);
    this.minDocFrequency = this.words[this.limit - 1].docFrequency + 1;
  }

  finish(): WordFrequency[] {
    return this.words;
  }
}

/** Document frequencies include deleted documents until a merge, so callers verify suggestions with a search. */
export function findWords(snapshot: Snapshot, pattern: WordPattern, limit: number): WordFrequency[] {
  const counts = new Map<string, number>();
  const choices = pattern.kind === "han" ? pattern.choices.map(toChoices) : [];
  for (const { segment } of snapshot.leaves) {
    // A word's documents are spread over the segments, so each segment must contribute more than `limit` words.
    const collector = new TopWordsCollector(2 * limit);
    if (pattern.kind === "han") collectGrams(segment, choices, false, collector);
    else if (pattern.kind === "typo") collectFuzzy(segment, fold(pattern.text), pattern.edits, collector);
    else collectCompletions(segment, fold(pattern.text), collector);
    for (const { word, docFrequency } of collector.finish())
      counts.set(word, (counts.get(word) ?? 0) + docFrequency);
  }
  return topByDocFrequency(
    Array.from(counts, ([word, docFrequency]) => ({ word, docFrequency })),
    limit,
  );
}

function topByDocFrequency(words: WordFrequency[], limit: number): WordFrequency[] {
  return words
    .sort((left, right) => right.docFrequency - left.docFrequency || compareStrings(left.word, right.word))
    .slice(0, limit);
}

function collectGrams(
  segment: Segment,
  [first, second]: Choices[],
  anySecond: boolean,
  collector: TopWordsCollector,
): void {
  findGrams(segment, first, anySecond ? "any" : second, (postings, key) => {
    collector.collect(
      () => String.fromCodePoint(...[gramFirst(key), gramSecond(key)].filter(Boolean)),
      postings,
    );
  });
}

function collectFuzzy(segment: Segment, word: string, edits: number, collector: TopWordsCollector): void {
  if (word === "") return;
  const mayBeNear = createLetterPrefilter(word, edits);
  // If trigrams cannot narrow a large vocabulary, assume that the first letter is right: it is rarely mistyped.
  const blocks =
    segment.atoms.count <= MAX_FULL_SCAN_BLOCKS
      ? allBlocks(segment)
      : (findFuzzyBlocks(segment, new AtomPattern(word, true, true), edits) ??
        findBlocks(segment, new AtomPattern(word[0], true, false)));
  visitAtoms(segment, blocks, (atom) => {
    if (mayBeNear(atom) && withinEdits(atom.text().toLowerCase(), word, edits))
      collector.collect(() => atom.text(), atom.alone(), atom.joined());
  });
}

function collectCompletions(segment: Segment, prefix: string, collector: TopWordsCollector): void {
  if (/^_*$/.test(prefix)) return;
  if (charClass(prefix.codePointAt(0) ?? 0) === CJK) {
    const characters = Array.from(prefix, toChoices);
    if (characters.length <= 2) collectGrams(segment, characters, characters.length === 1, collector);
    return;
  }
  if (!prefix.includes("_")) {
    const pattern = new AtomPattern(prefix, true, false);
    visitCandidateAtoms(segment, pattern, (atom) => {
      if (pattern.find(atom, atom.start) >= 0) collector.collect(() => atom.text(), atom.alone());
    });
  }
  if (prefix.length < MIN_COMPOUND_PREFIX_LENGTH) return;
  const spell = ({ atoms, length }: CompoundCursor): string =>
    atoms
      .slice(0, length)
      .map((id) => AtomCursor.at(segment.atoms, id).text())
      .join("_");
  findCompounds(segment, new CompoundPattern(prefix, true, false), (compound) =>
    collector.collect(() => spell(compound), compound.postings()),
  );
}
