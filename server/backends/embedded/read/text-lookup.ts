import type { TextQuery } from "../../../query/index-query";
import { FIT } from "../../../scoring/weights";
import { CJK, SYMBOL, WORD } from "../../../text/characters";
import { tokenize, type Token } from "../../../text/tokens";
import { AtomCursor, EMPTY_ATOM } from "../format/atoms";
import { AtomPattern } from "./atom-pattern";
import { visitHolders } from "./atom-search";
import type { Collector } from "./collector";
import { CompoundPattern, findCompounds } from "./compound-search";
import { FileList } from "./file-list";
import { choicesOf, filesWithChain, findGrams, type Choices } from "./gram-search";
import type { Part, Snapshot } from "./snapshot";
import { UNCOUNTED } from "./term-uses";

export interface Found {
  list: FileList;
  /** Every file listed holds the text. */
  certain: boolean;
}

/** A token of a query. It `starts` or `ends` a token of the file if something else precedes or follows it. */
interface AnchoredToken extends Token {
  starts: boolean;
  ends: boolean;
}

/** A long text is narrowed enough by some of its tokens, and a long CJK run by some of its pairs. */
const MOST_LOOKUPS = 16;
const FEW_FILES = 100;
const TELLING_LENGTH = 4;

/** Finds the files that may hold a text. */
export class TextLookup {
  constructor(
    private readonly snapshot: Snapshot,
    private readonly collector: Collector,
  ) {}

  /** `folded` is one folded form of the need's text. Undefined if it is only white space, which is not indexed. */
  find(folded: string, { startsWord = false, endsWord = false }: TextQuery): Found | undefined {
    const tokens = tokenize(folded).map((token): AnchoredToken => ({
      ...token,
      starts: token.start > 0 || (startsWord && token.class === WORD),
      ends: token.start + token.text.length < folded.length || (endsWord && token.class === WORD),
    }));
    const telling = tokens.filter((token) => narrowing(token) >= TELLING_LENGTH).length;
    let found: Found | undefined;
    for (const token of tokens
      .sort((left, right) => narrowing(right) - narrowing(left))
      .slice(0, MOST_LOOKUPS)) {
      if (found?.list.length === 0) break;
      if (found && isNeedless(token, found.list.length, telling)) continue;
      const next = this.findToken(token, found?.list);
      found = found ? { list: found.list.with(next.list, "either"), certain: false } : next;
    }
    if (!found) return undefined;
    return { list: found.list, certain: found.certain && !tokens[0].starts && !tokens[0].ends };
  }

  /** The files where characters of the choices may stand side by side. */
  findChoices(choices: Choices[]): FileList {
    if (choices.length <= 2) return this.findRun(choices).list;
    const linked = this.snapshot.parts.flatMap(({ segment, base }) =>
      filesWithChain(segment, choices).map((file) => base + file),
    );
    const chains = FileList.ofLength(linked.length);
    chains.files.set(linked);
    chains.uses.fill(UNCOUNTED);
    // The last pair's uses stand for those of the whole.
    return chains.with(this.findRun(choices.slice(-2), chains).list, "either");
  }

  private findRun(choices: Choices[], among?: FileList): Found {
    const pairAt = (place: number, within?: FileList): FileList => {
      for (const { segment, base } of this.partsWith(within)) {
        findGrams(segment, choices[place], choices.at(place + 1), (postings) =>
          this.collector.add(postings, base),
        );
      }
      return this.collector.take(within?.files);
    };
    let list = pairAt(0, among);
    for (let place = 1; place < Math.min(choices.length - 1, MOST_LOOKUPS) && list.length > 0; place++) {
      list = list.with(pairAt(place, list), "both");
    }
    return { list, certain: choices.length <= 2 };
  }

  private findToken(token: AnchoredToken, among?: FileList): Found {
    if (token.class === CJK) return this.findRun(Array.from(token.text, choicesOf), among);
    const parts = this.partsWith(among);
    const certain = token.text.includes("_")
      ? this.collectCompounds(token, parts)
      : this.collectAtoms(token, parts);
    return { list: this.collector.take(among?.files), certain };
  }

  private collectAtoms(token: AnchoredToken, parts: Part[]): boolean {
    // Only where a lone letter or digit is a whole atom is it looked up as one.
    const isLone = /^[a-z0-9]$/.test(token.text) && !token.starts && !token.ends;
    const pattern = new AtomPattern(token.text, token.starts || isLone, token.ends || isLone);
    for (const { segment, base } of parts) {
      if (isLone)
        findGrams(segment, choicesOf(token.text), undefined, (postings) =>
          this.collector.add(postings, base, FIT.middle),
        );
      visitHolders(segment, pattern, (atom) => {
        const fit = pattern.fitIn(atom);
        if (fit === 0) return;
        // Which symbols happen to stand next to a symbol says nothing of how well it matches.
        if (atom.aloneSize > 0)
          this.collector.add(atom.alone(), base, token.class === SYMBOL ? FIT.whole : fit);
        if (atom.joinedSize > 0 && !(token.starts && token.ends))
          this.collector.add(atom.joined(), base, Math.min(fit, FIT.part));
      });
    }
    return !pattern.isCut;
  }

  private collectCompounds(token: AnchoredToken, parts: Part[]): boolean {
    const pattern = new CompoundPattern(token.text, token.starts, token.ends);
    for (const { segment, base } of parts) {
      if (!pattern.hasText) this.collector.add(AtomCursor.at(segment.atoms, EMPTY_ATOM).joined(), base);
      else
        findCompounds(segment, pattern, (compound, fit) =>
          this.collector.add(compound.postings(), base, fit),
        );
    }
    return pattern.hasText ? !pattern.isCut : token.text === "_";
  }

  private partsWith(list?: FileList): Part[] {
    if (!list) return this.snapshot.parts;
    const { files } = list;
    const parts: Part[] = [];
    for (let at = 0, end = 0; at < files.length; at++) {
      if (files[at] < end) continue;
      const part = this.snapshot.partOf(files[at]);
      parts.push(part);
      end = part.base + part.segment.files.count;
    }
    return parts;
  }
}

/**
 * Nearly every file has a given symbol, or a word that starts or ends in a given letter. Listing them all is not
 * worth it with few files left, or beside `telling` longer tokens.
 */
function isNeedless(token: AnchoredToken, filesLeft: number, telling: number): boolean {
  if (token.class === CJK || token.text.length > 1) return false;
  const isOpenLetter = token.class === WORD && narrowing(token) === 0;
  return filesLeft <= FEW_FILES || telling >= (isOpenLetter ? 1 : 2);
}

/** Higher for tokens that are likely to be in few files and quick to look up; 0 for the worst. */
function narrowing({ text, starts, ends, class: kind }: AnchoredToken): number {
  if (kind === CJK) return 4 * text.length;
  return text.length - (starts && ends ? 0 : 1);
}
