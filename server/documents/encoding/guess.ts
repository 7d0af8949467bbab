// Guesses the encoding of bytes that are not valid UTF-8. A sample is decoded with each candidate encoding,
// and a language model gives each decoding a cost in bits (-log2 of its probability). The candidate's prior
// is added, a bonus for any hint is subtracted, and the lowest cost wins.
import { isAscii } from "node:buffer";
import { INVALID_BITS } from "./character-kinds";
import { convert, countInvalid } from "./convert";
import {
  anyAlphabet,
  anyLanguage,
  japanese,
  korean,
  simplified,
  traditional,
  baselineBits,
  western,
  type Cost,
} from "./language-models";
import { isLegacy, toEncodingId } from "./names";

export interface GuessHints {
  /** The editor's files.encoding. */
  preferred?: string;
  /** Legacy encodings found with confidence in nearby files. */
  neighbours?: readonly string[];
}

export interface Guess {
  encoding: string;
  /** True if another decoding is nearly as likely, or if none is plausible. */
  doubtful: boolean;
}

interface Candidate {
  encoding: string;
  cost: Cost;
  /** The candidate's cost in bits before any byte is seen. */
  prior: number;
}

interface Decoding {
  encoding: string;
  text: string;
  bits: number;
}

const CANDIDATES: readonly Candidate[] = [
  { encoding: "gbk", cost: simplified, prior: 0 },
  { encoding: "shiftjis", cost: japanese, prior: 1 },
  { encoding: "cp950", cost: traditional, prior: 1 },
  { encoding: "euckr", cost: korean, prior: 1 },
  { encoding: "eucjp", cost: japanese, prior: 2 },
  { encoding: "windows1252", cost: western, prior: 0 },
  { encoding: "gbk", cost: traditional, prior: 7 },
];

/** A hint for one of these encodings counts for the candidate of the same family. */
const FAMILIES: Readonly<Partial<Record<string, string>>> = {
  gb2312: "gbk",
  gb18030: "gbk",
  big5hkscs: "cp950",
  iso88591: "windows1252",
};

/** Encodings that extend a candidate. The sample is decoded with these, so their extra characters are not invalid. */
export const SUPERSETS: Readonly<Partial<Record<string, string>>> = { gbk: "gb18030", cp950: "big5hkscs" };

/** The bonus for each kind of hint: enough to decide on one or two characters, too little to make nonsense win. */
const HINT_BITS = { preferred: 12, declared: 10, neighbour: 4 };

/** A guess is doubtful unless it is 2^6 times as likely as the next. */
export const CONFIDENCE_BITS = 6;

/** The prior of an encoding that is neither a candidate nor hinted at. */
const UNKNOWN_PRIOR = 12;

/** The cost, instead of INVALID_BITS, of a stray byte in UTF-8 or a truncated last character in any encoding. */
const DAMAGE_BITS = 14;

const DECLARATION_SEARCH_BYTES = 2048;

/** Encoding declarations in Python, Ruby, Emacs, Vim, XML, HTML, CSS, MIME and gettext. */
const DECLARATION = /(?:coding["']?[ \t]*[:=]|\bfenc=|charset[ \t]*[= ])[ \t]*["']?([\w-]+)/gi;

/** Samples come from throughout the file, so that a header pasted from elsewhere does not decide for the rest. */
const SAMPLE_PARTS = 4;
const BYTES_PER_PART = 384;
const LINE_FEED = 0x0a;

/** The likeliest encoding of bytes that are neither valid UTF-8 nor UTF-16. */
export function guessEightBit(bytes: Buffer, hints: GuessHints): Guess {
  const sample = takeSample(bytes);
  if (isMostlyUtf8(sample)) return { encoding: "utf8", doubtful: false };
  const [best, ...others] = rankDecodings(sample, computeHintBonuses(bytes, hints));
  const unknownBits = baselineBits(sample) + UNKNOWN_PRIOR;
  // A single-byte encoding preserves every ASCII byte, so ASCII stays searchable when the encoding is unknown.
  if (best.bits > unknownBits) return { encoding: "windows1252", doubtful: true };
  const runnerUpBits = others.find((other) => other.text !== best.text)?.bits ?? Infinity;
  return {
    encoding: best.encoding,
    doubtful: Math.min(runnerUpBits, unknownBits) - best.bits < CONFIDENCE_BITS,
  };
}

/** The cost of the best 8-bit decoding of these bytes, without sampling or hints. */
export function eightBitCost(bytes: Buffer): number {
  return rankDecodings(bytes, new Map())[0].bits;
}

/** Avoids loading the legacy tables for slightly damaged UTF-8. Legacy text is rarely valid UTF-8 for long. */
function isMostlyUtf8(sample: Buffer): boolean {
  const text = convert(sample, "utf8");
  return countValid(text) >= 8 * countInvalid(text);
}

function countValid(text: string): number {
  return text.match(/[\x80-\ufffc]/g)?.length ?? 0;
}

function computeHintBonuses(bytes: Buffer, { preferred, neighbours = [] }: GuessHints): Map<string, number> {
  const bonuses = new Map<string, number>();
  const add = (encoding: string | undefined, bits: number): void => {
    // Ignore a hint for UTF-8: editors and templates give it by default, and these bytes are not valid UTF-8.
    if (!encoding || !isLegacy(encoding)) return;
    const family = toFamily(encoding);
    bonuses.set(family, Math.max(bonuses.get(family) ?? 0, bits));
  };
  add(preferred, HINT_BITS.preferred);
  add(findDeclaredEncoding(bytes), HINT_BITS.declared);
  // One file that declares a rare alphabet must not change the guess for the Western files around it.
  for (const neighbour of neighbours.filter(isCandidate)) add(neighbour, HINT_BITS.neighbour);
  return bonuses;
}

function toFamily(encoding: string): string {
  return FAMILIES[encoding] ?? encoding;
}

function isCandidate(encoding: string): boolean {
  return CANDIDATES.some((candidate) => candidate.encoding === toFamily(encoding));
}

function listCandidates(sample: Buffer, hinted: readonly string[]): Candidate[] {
  const added = hinted.filter((encoding) => !isCandidate(encoding));
  const candidates = [
    ...added.map((encoding) => ({ encoding, cost: anyAlphabet, prior: 0 })),
    // Western text has a trained model and would beat any hinted alphabet, so both use the generic one.
    ...CANDIDATES.map((known) =>
      added.length > 0 && known.cost === western ? { ...known, cost: anyAlphabet } : known,
    ),
  ];
  const isPartlyUtf8 = countValid(convert(sample, "utf8")) > 0;
  return isPartlyUtf8 ? [...candidates, { encoding: "utf8", cost: anyLanguage, prior: 3 }] : candidates;
}

/** Best first. The cost of a decoding that falls far behind the best is not computed to the end. */
function rankDecodings(sample: Buffer, bonuses: ReadonlyMap<string, number>): Decoding[] {
  let minBits = Infinity;
  const decodings = listCandidates(sample, [...bonuses.keys()]).map(({ encoding, cost, prior }) => {
    const text = convert(sample, SUPERSETS[encoding] ?? encoding);
    const damaged = encoding === "utf8" ? countInvalid(text) : Number(text.endsWith("\ufffd"));
    const offset = prior - (bonuses.get(encoding) ?? 0) - damaged * (INVALID_BITS - DAMAGE_BITS);
    const bits = offset + cost(text, minBits + CONFIDENCE_BITS - offset);
    minBits = Math.min(minBits, bits);
    return { encoding, text, bits };
  });
  return decodings.sort((a, b) => a.bits - b.bits);
}

/** The encoding that a file declares near its start. It is often left over from a template, so it is only a hint. */
function findDeclaredEncoding(bytes: Buffer): string | undefined {
  for (const [, name] of bytes.toString("latin1", 0, DECLARATION_SEARCH_BYTES).matchAll(DECLARATION)) {
    // Emacs appends the kind of line end.
    const encoding = toEncodingId(name.replace(/-(unix|dos|mac)$/, ""));
    if (encoding) return encoding;
  }
  return undefined;
}

/**
 * Samples runs of non-ASCII bytes, each with the ASCII next to it. The rest of a source file decodes the same
 * in every 8-bit encoding, and would only dilute the evidence.
 */
function takeSample(bytes: Buffer): Buffer {
  const runs: Buffer[] = [];
  for (let part = 1, start = 0; start < bytes.length; part++) {
    // No encoding uses a line feed inside a character.
    const end =
      bytes.indexOf(LINE_FEED, Math.max(start, Math.ceil((bytes.length * part) / SAMPLE_PARTS))) + 1 ||
      bytes.length;
    runs.push(...findNonAsciiRuns(bytes.subarray(start, end)));
    start = end;
  }
  return Buffer.concat(runs);
}

function findNonAsciiRuns(part: Buffer): Buffer[] {
  const runs: Buffer[] = [];
  let room = BYTES_PER_PART;
  let first = nextHighByte(part, 0);
  while (room > 0 && first < part.length) {
    // Three ASCII bytes end a run: a trail byte, what follows the character, and one to spare for the next run.
    let last = first;
    let end = first;
    for (; end < part.length && end - last <= 3 && end - first < BYTES_PER_PART; end++) {
      if (part[end] >= 0x80) last = end;
    }
    runs.push(part.subarray(Math.max(first - 1, 0), Math.min(end, last + 3)));
    // A run that was cut short may end inside a character, which must not swallow the next part's first byte.
    if (end - first === BYTES_PER_PART && end < part.length) runs.push(Buffer.of(LINE_FEED));
    room -= end - first;
    first = nextHighByte(part, end);
  }
  return runs;
}

function nextHighByte(bytes: Buffer, from: number): number {
  const stride = 1024;
  let at = from;
  while (at + stride <= bytes.length && isAscii(bytes.subarray(at, at + stride))) at += stride;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return at;
}
