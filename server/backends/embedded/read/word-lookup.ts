import { FIT } from "../../../scoring/weights";
import { withinEdits } from "../../../text/edit-distance";
import { splitIdentifier, MIN_PREFIX_LENGTH, stemWord, stemPrefix } from "../../../text/identifiers";
import type { AtomCursor } from "../format/atoms";
import { startsKeyedPart } from "../format/keyed-lists";
import { AtomPattern, INSIDE, boundaryAt } from "./atom-pattern";
import {
  allBlocks,
  findBlocks,
  findFuzzyBlocks,
  findPartBlocks,
  visitAtoms,
  visitCandidateAtoms,
} from "./atom-search";
import type { PostingAccumulator } from "./posting-accumulator";
import type { PostingList } from "./posting-list";
import type { Snapshot } from "./snapshot";

/** A shorter stem prefix is in too many atoms to search for other forms, so only the word itself is looked up. */
const MIN_STEM_LENGTH = 3;
/** Fits "nning" and "ments". A short word followed by a longer suffix is a different word. */
const MAX_SUFFIX_LENGTH = 5;

/** Finds the documents with words that share a folded word's stem, or are within a few edits of it. */
export class WordLookup {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly accumulator: PostingAccumulator,
  ) {}

  findByStem(word: string): PostingList {
    const stem = stemWord(word);
    const prefix = stemPrefix(word);
    const isShort = prefix.length < MIN_STEM_LENGTH;
    const pattern = new AtomPattern(isShort ? word : prefix, isShort, isShort);
    const stems = new Map<string, string>();
    const computeFormFit = (atom: AtomCursor, start: number): number => {
      let end = start + pattern.needle.length;
      while (boundaryAt(atom, end) === INSIDE) end++;
      if (word.length < MIN_PREFIX_LENGTH && end - start > prefix.length + MAX_SUFFIX_LENGTH) return 0;
      const form = atom.bytes.toString("utf8", start, end).toLowerCase();
      if (!stems.has(form)) stems.set(form, stemWord(form));
      if (stems.get(form) === stem)
        return start === atom.start && end === atom.end ? FIT.whole : FIT.relatedPart;
      return word.length >= MIN_PREFIX_LENGTH && form.startsWith(word) ? FIT.start : 0;
    };
    const atStart = new AtomPattern(prefix, true, false);
    for (const { segment, docBase } of this.snapshot.leaves) {
      const blocks = isShort ? findBlocks(segment, pattern) : findPartBlocks(segment, pattern, atStart);
      const visit = (atom: AtomCursor): void => {
        let fit = 0;
        for (let at = pattern.find(atom, atom.start); at >= 0; at = pattern.find(atom, at + 1)) {
          // Unkeyed parts are ignored: finding them depends on what shares their block, so scores would vary by
          // segment.
          if (at === atom.start || startsKeyedPart(atom.bytes, atom.start, at, atom.end))
            fit = Math.max(fit, computeFormFit(atom, at));
        }
        this.accumulate(atom, docBase, fit);
      };
      visitCandidateAtoms(segment, pattern, visit, blocks);
    }
    return this.accumulator.take();
  }

  findFuzzy(edits: number, word: string): PostingList {
    const pattern = new AtomPattern(word, false, false);
    const isNear = (text: string): boolean => withinEdits(text.toLowerCase(), word, edits);
    const mayBeNear = createLetterPrefilter(word, edits);
    for (const { segment, docBase } of this.snapshot.leaves) {
      visitAtoms(segment, findFuzzyBlocks(segment, pattern, edits) ?? allBlocks(segment), (atom) => {
        if (!mayBeNear(atom)) return;
        const text = atom.text();
        if (text.toLowerCase() === word) this.accumulate(atom, docBase, FIT.whole);
        else if (isNear(text)) this.accumulate(atom, docBase, FIT.part);
        else if (splitIdentifier(text).some(isNear)) this.accumulate(atom, docBase, FIT.start);
      });
    }
    return this.accumulator.take();
  }

  private accumulate(atom: AtomCursor, docBase: number, fit: number): void {
    if (fit === 0) return;
    this.accumulator.add(atom.alone(), docBase, fit);
    this.accumulator.add(atom.joined(), docBase, Math.min(fit, FIT.relatedPart));
  }
}

/** Rejects most atoms without creating a string: each edit can remove at most one of the word's ASCII letters. */
export function createLetterPrefilter(word: string, edits: number): (atom: AtomCursor) => boolean {
  let letters = 0;
  for (const byte of Buffer.from(word)) if (byte < 0x80) letters |= 1 << (byte & 31);
  return ({ bytes, start, end }) => {
    if (end - start < word.length - edits) return false;
    let missing = letters;
    for (let at = start; at < end; at++) missing &= ~(1 << (bytes[at] & 31));
    for (let left = edits; left > 0; left--) missing &= missing - 1;
    return missing === 0;
  };
}
