// Tells UTF-8 from a legacy encoding in 8-bit text that has both. Most lines are plainly one or the other. A line that
// could be either, or both, gets its cheapest reading: the language models price each character in each encoding, and a
// change of encoding has a price too (the Viterbi algorithm).
import { isMultiByte, listModels, SUPERSETS, toFamily } from "./candidates";
import { asciiBits, classify, INVALID_BITS, KIND, LINE_FEED, SPACE } from "./character-kinds";
import { convert } from "./convert";
import { anyLanguage, findCommonBits, type Model } from "./language-models";
import { appendPart, type Part } from "./parts";
import {
  FIRM_WEIGHT,
  isContinuation,
  LAST_USED_LEAD,
  measureSequence,
  Utf8Stretches,
} from "./utf8-stretches";

const BITS = {
  /** A line that starts in the encoding which most of the file is not in. */
  lesserEncoding: 3,
  /** Instead, for a line that is valid UTF-8 in a file that is mostly so. */
  validLineAsLegacy: 10,
  changeAfterAscii: 6,
  changeWithinWord: 12,
  /** In Windows' alphabets a valid pair of bytes is a capital and a symbol, such as Ã©, which no one writes. */
  mojibake: 6,
  /** A stray byte in UTF-8, or a character that is cut short. */
  damage: 20,
  /** Instead, in a file that is mostly not UTF-8. */
  unlikelyDamage: 24,
  /** In a valid line no character of three or four bytes costs more, as chance makes few of them. */
  maxLongSequence: 20,
};

/** A valid line with this much weight is UTF-8 without further ado. */
const SURE_WEIGHT = 2 * FIRM_WEIGHT;
/** A line with more invalid bytes, and nothing that could be UTF-8, is not damaged UTF-8. */
const MAX_DAMAGED_BYTES = 3;
/** A longer line is judged in pieces. */
const PIECE_BYTES = 4096;
/** No encoding has a byte below this inside a character. */
const MIN_TRAIL_BYTE = 0x30;

/** Dashes, arrows, ticks and the like. */
const SYMBOLS = { first: 0x2010, last: 0x27bf };
const REPLACEMENT = 0xfffd;
/** Stand for characters beyond 16 bits, and for any legacy one of more than two bytes. */
const [SOME_SYMBOL, SOME_RARE_HAN] = [0x2605, 0x3400];

const [UTF8, LEGACY] = [0, 1];

/** What a file has more of. In "damagedUtf8" the rest is no certain encoding, and every valid line is UTF-8. */
type Balance = "mostlyLegacy" | "mostlyUtf8" | "damagedUtf8";

export class MixedLines {
  /** How many non-ASCII bytes have been read as UTF-8, and how many as the legacy encoding. */
  readonly byteCounts = { utf8: 0, legacy: 0 };
  private readonly isMostlyUtf8: boolean;
  private readonly isWindowsAlphabet: boolean;
  private readonly models: Model[];
  private readonly characters: LegacyCharacters;

  constructor(
    private readonly bytes: Buffer,
    private readonly legacy: string,
    private readonly balance: Balance,
  ) {
    this.isMostlyUtf8 = balance !== "mostlyLegacy";
    this.isWindowsAlphabet = /^windows125[0-47]$/.test(toFamily(legacy));
    this.models = listModels(legacy);
    this.characters = getLegacyCharacters(SUPERSETS[toFamily(legacy)] ?? legacy);
  }

  /** ASCII lines are in the file's main encoding, unless the lines around them are both in the other. */
  split({ start, end }: Part): Part[] {
    const { bytes } = this;
    const main = this.isMostlyUtf8 ? "utf8" : this.legacy;
    const parts: Part[] = [];
    let done = start;
    const add = (from: number, to: number, encoding: string): void => {
      appendPart(parts, done, from, parts.at(-1)?.encoding === encoding ? encoding : main);
      appendPart(parts, from, (done = to), encoding);
    };
    for (let from = start, to; from < end; from = to) {
      let allBits = 0;
      for (to = from; to < end;) {
        const byte = bytes[to++];
        allBits |= byte;
        if (byte < MIN_TRAIL_BYTE && (byte === LINE_FEED || to - from > PIECE_BYTES)) break;
      }
      if (allBits >= 0x80) this.splitLine(from, to, add);
    }
    appendPart(parts, done, end, main);
    return parts;
  }

  private splitLine(
    start: number,
    end: number,
    add: (from: number, to: number, encoding: string) => void,
  ): void {
    let weight = 0;
    let validBytes = 0;
    let invalidBytes = 0;
    let couldBeUtf8 = false;
    for (const stretch = new Utf8Stretches(this.bytes, start, end); stretch.next();) {
      if (stretch.weight === 0) invalidBytes++;
      else validBytes += stretch.end - stretch.start;
      weight += stretch.weight;
      couldBeUtf8 ||=
        stretch.couldBeUtf8 || (stretch.weight > 1 && hasFamiliarCharacter(this.bytes, stretch));
    }
    const couldBeDamaged = invalidBytes <= MAX_DAMAGED_BYTES && (this.isMostlyUtf8 || weight > 0);
    // One stray byte must not take the ASCII after it for the second half of a character.
    const isStray = invalidBytes === 1 && this.balance === "damagedUtf8" && isMultiByte(this.legacy);
    if (isStray || (invalidBytes === 0 && this.isSurelyUtf8(weight, validBytes))) {
      this.byteCounts.utf8 += validBytes;
      add(start, end, "utf8");
    } else if (!couldBeUtf8 && !couldBeDamaged) {
      this.byteCounts.legacy += validBytes + invalidBytes;
      add(start, end, this.legacy);
    } else {
      for (const part of this.findCheapestReading(start, end, invalidBytes === 0)) {
        // Invalid bytes alone are no sign of UTF-8.
        if (!this.isMostlyUtf8 && !hasSequence(this.bytes, part)) part.encoding = this.legacy;
        const counted = part.encoding === "utf8" ? "utf8" : "legacy";
        for (let at = part.start; at < part.end; at++) this.byteCounts[counted] += this.bytes[at] >> 7;
        add(part.start, part.end, part.encoding);
      }
    }
  }

  /** For a valid line. */
  private isSurelyUtf8(weight: number, byteCount: number): boolean {
    if (this.balance === "damagedUtf8" || weight >= SURE_WEIGHT) return true;
    const hasOnlyShortSequences = byteCount === 2 * weight;
    return this.isMostlyUtf8 && (weight === 1 || !hasOnlyShortSequences);
  }

  private findCheapestReading(start: number, end: number, isValid: boolean): Part[] {
    const { bytes } = this;
    const encodings = ["utf8", this.legacy];
    // A node is an offset with the encoding of the character that ends there: 2 * offset + UTF8 or LEGACY.
    const size = 2 * (end - start + 1);
    const costs = new Array<number>(size).fill(Infinity);
    const lastCodes = new Array<number>(size).fill(SPACE);
    const origins = new Array<number>(size).fill(0);
    costs[UTF8] = this.isMostlyUtf8 ? 0 : BITS.lesserEncoding;
    costs[LEGACY] = !this.isMostlyUtf8 ? 0 : isValid ? BITS.validLineAsLegacy : BITS.lesserEncoding;
    for (let node = 0; node < size - 2; node++) {
      if (costs[node] === Infinity) continue;
      const at = start + (node >> 1);
      const before = lastCodes[node];
      for (let side = UTF8; side <= LEGACY; side++) {
        const isChange = side !== (node & 1);
        if (isChange && bytes[at] < 0x80) continue;
        const character = bytes[at] < 0x80 ? pack(bytes[at], 1) : this.readCharacter(side, at, end);
        const code = character >> 3;
        const length = character & 7;
        const changeBits = before < 0x80 ? BITS.changeAfterAscii : BITS.changeWithinWord;
        const maxBits = isValid && side === UTF8 && length > 2 ? BITS.maxLongSequence : Infinity;
        const isMojibake = side === LEGACY && this.isWindowsAlphabet && measureSequence(bytes, at, end) === 2;
        const extraBits = (isChange ? changeBits : 0) + (isMojibake ? BITS.mojibake : 0);
        const cost = costs[node] + extraBits + Math.min(this.price(side, before, code), maxBits);
        const next = 2 * (at + length - start) + side;
        if (cost >= costs[next]) continue;
        costs[next] = cost;
        origins[next] = node;
        lastCodes[next] = classify(code) === KIND.invalid ? before : code;
      }
    }
    const parts: Part[] = [];
    let node = costs[size - 2 + UTF8] <= costs[size - 2 + LEGACY] ? size - 2 + UTF8 : size - 2 + LEGACY;
    for (let partEnd = end; node > LEGACY; node = origins[node]) {
      const origin = origins[node];
      if (origin > LEGACY && (origin & 1) === (node & 1)) continue;
      parts.push({ start: start + (origin >> 1), end: partEnd, encoding: encodings[node & 1] });
      partEnd = start + (origin >> 1);
    }
    return parts.reverse();
  }

  private readCharacter(side: number, at: number, end: number): number {
    return side === UTF8 ? readUtf8(this.bytes, at, end) : this.characters.read(this.bytes, at, end);
  }

  private price(side: number, before: number, code: number): number {
    if ((before | code) < 0x80) return asciiBits(code);
    const isInvalid = classify(code) === KIND.invalid;
    if (side === UTF8 && isInvalid) return this.isMostlyUtf8 ? BITS.damage : BITS.unlikelyDamage;
    if (side === UTF8) return anyLanguage(before, code);
    if (isInvalid) return INVALID_BITS;
    let minBits = Infinity;
    for (const model of this.models) minBits = Math.min(minBits, model(before, code));
    return minBits;
  }
}

function hasSequence(bytes: Buffer, { start, end }: Part): boolean {
  for (let at = start; at < end; at++) if (measureSequence(bytes, at, end) > 0) return true;
  return false;
}

/** Chance makes long sequences in most lines of double-byte text, but few that people write. */
function hasFamiliarCharacter(bytes: Buffer, { start, end }: Utf8Stretches): boolean {
  for (let at = start; at < end; at++) {
    if (bytes[at] === 0xf0 && bytes[at + 1] === 0x9f) return true;
    if (bytes[at] >> 4 !== 0xe) continue;
    const code = readUtf8(bytes, at, end) >> 3;
    if ((code >= SYMBOLS.first && code <= SYMBOLS.last) || findCommonBits(code) !== undefined) return true;
  }
  return false;
}

/** A character's code and its length in bytes, as one number. */
function pack(code: number, length: number): number {
  return (code << 3) | length;
}

function readUtf8(bytes: Buffer, at: number, end: number): number {
  const length = measureSequence(bytes, at, end);
  const lead = bytes[at];
  if (length === 2) return pack(((lead & 0x1f) << 6) | (bytes[at + 1] & 0x3f), 2);
  if (length === 3)
    return pack(((lead & 0x0f) << 12) | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f), 3);
  if (length === 4)
    return pack(lead > LAST_USED_LEAD ? REPLACEMENT : bytes[at + 1] < 0xa0 ? SOME_SYMBOL : SOME_RARE_HAN, 4);
  const isCutShort = lead >= 0xe0 && lead <= 0xf4 && at + 1 < end && isContinuation(bytes[at + 1]);
  return pack(REPLACEMENT, isCutShort ? 2 : 1);
}

/** Decodes one character at a time, and remembers each by its first two bytes. */
class LegacyCharacters {
  private readonly known = new Int32Array(0x8000);

  constructor(private readonly encoding: string) {}

  read(bytes: Buffer, at: number, end: number): number {
    const lead = bytes[at];
    const trail = at + 1 < end ? bytes[at + 1] : SPACE;
    const character = (this.known[((lead & 0x7f) << 8) | trail] ||= this.decode(lead, trail));
    return at + (character & 7) <= end ? character : pack(REPLACEMENT, 1);
  }

  private decode(lead: number, trail: number): number {
    const { encoding } = this;
    for (const sequence of [Buffer.of(lead), Buffer.of(lead, trail)]) {
      const code = convert(sequence, encoding).charCodeAt(0);
      if (code !== REPLACEMENT) return pack(code, sequence.length);
    }
    if (encoding === "gb18030" && lead < 0xff && trail >= 0x30 && trail <= 0x39)
      return pack(SOME_RARE_HAN, 4);
    return encoding === "eucjp" && lead === 0x8f && trail > 0xa0
      ? pack(SOME_RARE_HAN, 3)
      : pack(REPLACEMENT, 1);
  }
}

const legacyCharacters = new Map<string, LegacyCharacters>();

function getLegacyCharacters(encoding: string): LegacyCharacters {
  let characters = legacyCharacters.get(encoding);
  if (!characters) legacyCharacters.set(encoding, (characters = new LegacyCharacters(encoding)));
  return characters;
}
