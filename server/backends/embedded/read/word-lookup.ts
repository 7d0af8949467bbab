// Finds the documents with words that share a folded word's stem, or are within a few edits of it.
import { FIT_RANK, type List } from "../../../kernels/lookup";
import { withinEdits } from "../../../text/edit-distance";
import { splitIdentifier, MIN_PREFIX_LENGTH, stemWord, stemPrefix } from "../../../text/identifiers";
import { writeAtomPattern } from "./patterns";
import type { SnapshotReader } from "./snapshot-reader";

/** A shorter stem prefix is in too many atoms to search for other forms, so only the word itself is looked up. */
const MIN_STEM_LENGTH = 3;
/** Fits "nning" and "ments". A short word followed by a longer suffix is a different word. */
const MAX_SUFFIX_LENGTH = 5;
const ANY_LENGTH = 2 ** 31 - 1;

export function findByStem(reader: SnapshotReader, word: string): List {
  const { kernel } = reader;
  const { exports } = kernel;
  const stem = stemWord(word);
  const prefix = stemPrefix(word);
  const isShort = prefix.length < MIN_STEM_LENGTH;
  const isPrefixRelated = word.length >= MIN_PREFIX_LENGTH;
  const pattern = writeAtomPattern(kernel, isShort ? word : prefix, isShort, isShort);
  const atStart = isShort ? 0 : writeAtomPattern(kernel, prefix, true, false);
  reader.judgeWord = (form) => {
    if (stemWord(form) === stem) return FIT_RANK.whole;
    return isPrefixRelated && form.toLowerCase().startsWith(word) ? FIT_RANK.start : 0;
  };
  exports.beginStem(isPrefixRelated ? ANY_LENGTH : prefix.length + MAX_SUFFIX_LENGTH);
  reader.forEachSegment(() => exports.addStemForms(pattern, atStart));
  return exports.takePostings(0);
}

export function findFuzzy(reader: SnapshotReader, word: string, edits: number): List {
  const { kernel } = reader;
  const { exports } = kernel;
  const whole = kernel.writePattern(word, false, false);
  const pattern = writeAtomPattern(kernel, word, false, false);
  const isNear = (text: string): boolean => withinEdits(text.toLowerCase(), word, edits);
  reader.judgeWord = (atom) => {
    if (atom.toLowerCase() === word) return FIT_RANK.whole;
    if (isNear(atom)) return FIT_RANK.part;
    return splitIdentifier(atom).some(isNear) ? FIT_RANK.start : 0;
  };
  reader.forEachSegment(() => exports.addNearAtoms(whole, pattern, edits));
  return exports.takePostings(0);
}
