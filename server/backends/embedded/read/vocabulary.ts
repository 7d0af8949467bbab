// Lists indexed words by prefix, edit distance or Han characters, for completions and spelling suggestions.
import { compareStrings } from "../../../query/order";
import { withinEdits } from "../../../text/edit-distance";
import { fold } from "../../../text/fold";
import { CJK, charClass } from "../../../text/tokens";
import type { WordFrequency, WordPattern } from "../../backend";
import { writeAtomPattern, writeCompoundPattern } from "./patterns";
import { QueryEvaluator } from "./query-evaluator";
import type { SnapshotReader } from "./snapshot-reader";

/** A shorter prefix matches too many compounds to count them all. */
const MIN_COMPOUND_PREFIX_LENGTH = 3;
const PART_OVERSAMPLING = 16;
const HAN = { from: 0x3400, to: 0xa000 };

/** Makes the kernel hand over the matching words of its current segment. */
type WordSearch = () => void;

/** Document frequencies include deleted documents until a merge, so callers verify suggestions with a search. */
export function findWords(reader: SnapshotReader, pattern: WordPattern, limit: number): WordFrequency[] {
  if (!reader.snapshot.leaves.some(({ segment }) => segment.isPart))
    return findStoredWords(reader, pattern, limit);
  // The commonest words of the whole index need not occur in this part of it at all.
  const words = findStoredWords(reader, pattern, PART_OVERSAMPLING * limit).map(({ word }) => word);
  const counted = countDocs(reader, words).map((docFrequency, at) => ({ word: words[at], docFrequency }));
  return topByDocFrequency(
    counted.filter(({ docFrequency }) => docFrequency > 0),
    limit,
  );
}

/** The number of live documents that have each text as a whole word. */
export function countDocs(reader: SnapshotReader, texts: string[]): number[] {
  const evaluator = new QueryEvaluator(reader);
  return texts.map((text) => {
    const postings = evaluator.postings({ kind: "text", text, startsWord: true, endsWord: true });
    return postings ? reader.kernel.getLength(postings) : 0;
  });
}

function findStoredWords(reader: SnapshotReader, pattern: WordPattern, limit: number): WordFrequency[] {
  const search = prepareSearch(reader, pattern);
  if (!search) return [];
  const counts = new Map<string, number>();
  reader.forEachSegment(() => {
    // A word's documents are spread over the segments, so each segment must contribute more than `limit` words.
    for (const { word, docFrequency } of collectTopWords(reader, search, 2 * limit))
      counts.set(word, (counts.get(word) ?? 0) + docFrequency);
  });
  return topByDocFrequency(
    Array.from(counts, ([word, docFrequency]) => ({ word, docFrequency })),
    limit,
  );
}

export function hasHan(reader: SnapshotReader): boolean {
  let isFound = false;
  reader.forEachSegment(() => (isFound ||= reader.kernel.exports.hasGrams(HAN.from, HAN.to) !== 0));
  return isFound;
}

/** At least the segment's top `limit` words by document frequency. Those that cannot be among them are not decoded. */
function collectTopWords(reader: SnapshotReader, search: WordSearch, limit: number): WordFrequency[] {
  let words: WordFrequency[] = [];
  let minDocFrequency = 1;
  reader.collectWord = (word, docFrequency) => {
    if (words.push({ word, docFrequency }) < 2 * limit) return minDocFrequency;
    words = topByDocFrequency(words, limit);
    return (minDocFrequency = words[limit - 1].docFrequency + 1);
  };
  reader.kernel.exports.beginWords();
  search();
  return words;
}

function topByDocFrequency(words: WordFrequency[], limit: number): WordFrequency[] {
  return words
    .sort((left, right) => right.docFrequency - left.docFrequency || compareStrings(left.word, right.word))
    .slice(0, limit);
}

/** Undefined if no word can match. */
function prepareSearch(reader: SnapshotReader, pattern: WordPattern): WordSearch | undefined {
  if (pattern.kind === "han")
    return pattern.choices.includes("") ? undefined : prepareGrams(reader, pattern.choices);
  const text = fold(pattern.text);
  return pattern.kind === "typo"
    ? prepareTypo(reader, text, pattern.edits)
    : prepareCompletions(reader, text);
}

/** An empty second choice stands for any character. */
function prepareGrams({ kernel }: SnapshotReader, choices: string[]): WordSearch {
  const firsts = kernel.writeChoices(choices[0], true);
  const seconds = choices.length > 1 ? kernel.writeChoices(choices[1]) : 0;
  return () => kernel.exports.collectGrams(firsts, seconds);
}

function prepareTypo(reader: SnapshotReader, word: string, edits: number): WordSearch | undefined {
  if (word === "") return undefined;
  const { kernel } = reader;
  const whole = kernel.writePattern(word, true, true);
  const pattern = writeAtomPattern(kernel, word, true, true);
  const firstLetter = writeAtomPattern(kernel, word[0], true, false);
  reader.judgeWord = (atom) => Number(withinEdits(atom.toLowerCase(), word, edits));
  return () => kernel.exports.collectNearAtoms(whole, pattern, firstLetter, edits);
}

function prepareCompletions(reader: SnapshotReader, prefix: string): WordSearch | undefined {
  if (/^_*$/.test(prefix)) return undefined;
  if (charClass(prefix.codePointAt(0) ?? 0) === CJK) {
    const characters = Array.from(prefix);
    return characters.length <= 2 ? prepareGrams(reader, [characters[0], characters.at(1) ?? ""]) : undefined;
  }
  const { kernel } = reader;
  const atom = writeAtomPattern(kernel, prefix, true, false);
  const { pieces, count, hasText } = writeCompoundPattern(kernel, prefix, true, false);
  return () => {
    if (!prefix.includes("_")) kernel.exports.collectAtoms(atom);
    if (hasText && prefix.length >= MIN_COMPOUND_PREFIX_LENGTH)
      kernel.exports.collectCompounds(pieces, count);
  };
}
