import { FIT } from "../../../scoring/weights";
import { withinEdits } from "../../../text/edits";
import { splitIdentifier, MIN_PREFIX_LENGTH, stemWord, stemPrefix } from "../../../text/words";
import type { AtomCursor } from "../format/atoms";
import { startsKeyedPart } from "../format/keys";
import { AtomPattern, INSIDE, sideAt } from "./atom-pattern";
import { allBlocks, blocksFor, blocksNear, blocksWithPart, visitAtoms, visitHolders } from "./atom-search";
import type { Collector } from "./collector";
import type { FileList } from "./file-list";
import type { Snapshot } from "./snapshot";

/** A shorter word has no other forms worth the many atoms that hold its letters. */
const SHORTEST_STEM = 3;
/** As in "nning" and "ments". A short word with more after it is another word. */
const LONGEST_ENDING = 5;

/** Finds the files with words that are like a folded word. */
export class WordLookup {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly collector: Collector,
  ) {}

  withStemOf(word: string): FileList {
    const stem = stemWord(word);
    const prefix = stemPrefix(word);
    const isShort = prefix.length < SHORTEST_STEM;
    const pattern = new AtomPattern(isShort ? word : prefix, isShort, isShort);
    const stems = new Map<string, string>();
    const fitOfForm = (atom: AtomCursor, start: number): number => {
      let end = start + pattern.needle.length;
      while (sideAt(atom, end) === INSIDE) end++;
      if (word.length < MIN_PREFIX_LENGTH && end - start > prefix.length + LONGEST_ENDING) return 0;
      const form = atom.bytes.toString("utf8", start, end).toLowerCase();
      if (!stems.has(form)) stems.set(form, stemWord(form));
      if (stems.get(form) === stem)
        return start === atom.start && end === atom.end ? FIT.whole : FIT.relatedPart;
      return word.length >= MIN_PREFIX_LENGTH && form.startsWith(word) ? FIT.start : 0;
    };
    const atStart = new AtomPattern(prefix, true, false);
    for (const { segment, base } of this.snapshot.parts) {
      const blocks = isShort ? blocksFor(segment, pattern) : blocksWithPart(segment, pattern, atStart);
      const visit = (atom: AtomCursor): void => {
        let fit = 0;
        for (let at = pattern.find(atom, atom.start); at >= 0; at = pattern.find(atom, at + 1)) {
          // Any other part would be met only by the chance of its block, and scores would depend on the segments.
          if (at === atom.start || startsKeyedPart(atom.bytes, atom.start, at, atom.end))
            fit = Math.max(fit, fitOfForm(atom, at));
        }
        this.collect(atom, base, fit);
      };
      visitHolders(segment, pattern, visit, blocks);
    }
    return this.collector.take();
  }

  within(edits: number, word: string): FileList {
    const pattern = new AtomPattern(word, false, false);
    const isNear = (text: string): boolean => withinEdits(text.toLowerCase(), word, edits);
    const mayBeNear = letterFilter(word, edits);
    for (const { segment, base } of this.snapshot.parts) {
      visitAtoms(segment, blocksNear(segment, pattern, edits) ?? allBlocks(segment), (atom) => {
        if (!mayBeNear(atom)) return;
        const text = atom.text();
        if (text.toLowerCase() === word) this.collect(atom, base, FIT.whole);
        else if (isNear(text)) this.collect(atom, base, FIT.part);
        else if (splitIdentifier(text).some(isNear)) this.collect(atom, base, FIT.start);
      });
    }
    return this.collector.take();
  }

  private collect(atom: AtomCursor, base: number, fit: number): void {
    if (fit === 0) return;
    this.collector.add(atom.alone(), base, fit);
    this.collector.add(atom.joined(), base, Math.min(fit, FIT.relatedPart));
  }
}

/** Turns most atoms down without making a string: each edit can remove only one of the word's ASCII letters. */
export function letterFilter(word: string, edits: number): (atom: AtomCursor) => boolean {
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
