import { CJK, charClass } from "../../../text/characters";
import { withinEdits } from "../../../text/edits";
import { fold } from "../../../text/fold";
import type { WordFrequency, WordPattern } from "../../backend";
import { compareStrings } from "../../order";
import { AtomCursor } from "../format/atoms";
import type { ByteReader } from "../format/bytes";
import { CompoundCursor } from "../format/compounds";
import { firstOfGram, secondOfGram } from "../format/keys";
import { countPostings } from "../format/lists";
import type { Segment } from "../format/segment";
import { AtomPattern } from "./atom-pattern";
import { allBlocks, blocksFor, blocksNear, visitAtoms, visitHolders } from "./atom-search";
import { CompoundPattern, findCompounds } from "./compound-search";
import { choicesOf, findGrams, type Choices } from "./gram-search";
import type { Snapshot } from "./snapshot";
import { letterFilter } from "./word-lookup";

/** A segment with no more blocks than this is scanned whole for a short misspelt word. */
const FEW_BLOCKS = 400;
/** A shorter prefix starts too many compounds to weigh them all. */
const SHORTEST_COMPOUND_PREFIX = 3;

/** The most widely used words of one segment. Only those that may be among them are counted and spelled. */
class BestWords {
  private words: WordFrequency[] = [];
  private least = 1;

  constructor(private readonly limit: number) {}

  offer(spell: () => string, ...lists: ByteReader[]): void {
    // A posting takes at least a byte.
    if (lists.reduce((bytes, list) => bytes + list.end - list.at, 0) < this.least) return;
    const files = lists.reduce((count, list) => count + countPostings(list), 0);
    if (files < this.least) return;
    if (this.words.push({ word: spell(), docFrequency: files }) < 2 * this.limit) return;
    this.words = mostUsed(this.words, this.limit);
    this.least = this.words[this.limit - 1].docFrequency + 1;
  }

  finish(): WordFrequency[] {
    return this.words;
  }
}

/** Counts include deleted files until their segment is merged; suggestions are confirmed by a search. */
export function wordsIn(snapshot: Snapshot, pattern: WordPattern, limit: number): WordFrequency[] {
  const counts = new Map<string, number>();
  const choices = pattern.kind === "han" ? pattern.choices.map(choicesOf) : [];
  for (const { segment } of snapshot.parts) {
    // A word's files are spread over the segments, so each must offer more than the final few.
    const best = new BestWords(2 * limit);
    if (pattern.kind === "han") offerGrams(segment, choices, false, best);
    else if (pattern.kind === "typo") offerNear(segment, fold(pattern.text), pattern.edits, best);
    else offerCompletions(segment, fold(pattern.text), best);
    for (const { word, docFrequency: files } of best.finish())
      counts.set(word, (counts.get(word) ?? 0) + files);
  }
  return mostUsed(
    Array.from(counts, ([word, docFrequency]) => ({ word, docFrequency })),
    limit,
  );
}

function mostUsed(words: WordFrequency[], limit: number): WordFrequency[] {
  return words
    .sort((left, right) => right.docFrequency - left.docFrequency || compareStrings(left.word, right.word))
    .slice(0, limit);
}

function offerGrams(segment: Segment, [first, second]: Choices[], anySecond: boolean, best: BestWords): void {
  findGrams(segment, first, anySecond ? "any" : second, (postings, key) => {
    best.offer(
      () => String.fromCodePoint(...[firstOfGram(key), secondOfGram(key)].filter(Boolean)),
      postings,
    );
  });
}

function offerNear(segment: Segment, word: string, edits: number, best: BestWords): void {
  if (word === "") return;
  const mayBeNear = letterFilter(word, edits);
  // Where trigrams cannot narrow a large vocabulary, trust the first letter: people seldom get it wrong.
  const blocks =
    segment.atoms.count <= FEW_BLOCKS
      ? allBlocks(segment)
      : (blocksNear(segment, new AtomPattern(word, true, true), edits) ??
        blocksFor(segment, new AtomPattern(word[0], true, false)));
  visitAtoms(segment, blocks, (atom) => {
    if (mayBeNear(atom) && withinEdits(atom.text().toLowerCase(), word, edits))
      best.offer(() => atom.text(), atom.alone(), atom.joined());
  });
}

function offerCompletions(segment: Segment, prefix: string, best: BestWords): void {
  if (/^_*$/.test(prefix)) return;
  if (charClass(prefix.codePointAt(0) ?? 0) === CJK) {
    const characters = Array.from(prefix, choicesOf);
    if (characters.length <= 2) offerGrams(segment, characters, characters.length === 1, best);
    return;
  }
  if (!prefix.includes("_")) {
    const pattern = new AtomPattern(prefix, true, false);
    visitHolders(segment, pattern, (atom) => {
      if (pattern.find(atom, atom.start) >= 0) best.offer(() => atom.text(), atom.alone());
    });
  }
  if (prefix.length < SHORTEST_COMPOUND_PREFIX) return;
  const spell = ({ atoms, length }: CompoundCursor): string =>
    atoms
      .slice(0, length)
      .map((id) => AtomCursor.at(segment.atoms, id).text())
      .join("_");
  findCompounds(segment, new CompoundPattern(prefix, true, false), (compound) =>
    best.offer(() => spell(compound), compound.postings()),
  );
}
