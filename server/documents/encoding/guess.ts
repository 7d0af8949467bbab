import { INVALID_BITS } from "./character-kinds";
import { convert, countInvalid } from "./convert";
import { findDeclaredEncoding } from "./declared";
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
} from "./languages";
import { isLegacy } from "./names";
import { takeSample } from "./sample";

export interface GuessHints {
  /** The editor's files.encoding. */
  preferred?: string;
  /** Legacy encodings found with confidence in nearby files. */
  neighbours?: readonly string[];
}

export interface Guess {
  encoding: string;
  /** Another reading is nearly as likely, or none is. */
  doubtful: boolean;
}

interface Candidate {
  encoding: string;
  cost: Cost;
  /** Bits against it before the bytes are seen. */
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

/** A hint for one of these speaks for the candidate that stands for its family. */
const FAMILIES: Readonly<Partial<Record<string, string>>> = {
  gb2312: "gbk",
  gb18030: "gbk",
  big5hkscs: "cp950",
  iso88591: "windows1252",
};

/** Encodings that add characters to a candidate. A sample is read with them, so as not to be faulted for those. */
export const SUPERSETS: Readonly<Partial<Record<string, string>>> = { gbk: "gb18030", cp950: "big5hkscs" };

/** What each hint is worth: enough to settle a character or two, never enough to make nonsense win. */
const HINT_BITS = { preferred: 12, declared: 10, neighbour: 4 };

/** A guess is doubtful unless it is 2^6 times as likely as the next. */
export const CONFIDENCE_BITS = 6;

/** Bits against a file being in an encoding that is neither a candidate nor hinted at. */
const UNKNOWN_PRIOR = 12;

/** What a stray byte in UTF-8, or any encoding's last character cut short, costs instead of INVALID_BITS. */
const DAMAGE_BITS = 14;

/** The likeliest encoding of bytes that are neither valid UTF-8 nor UTF-16. */
export function guessEightBit(bytes: Buffer, hints: GuessHints): Guess {
  const sample = takeSample(bytes);
  if (isMostlyUtf8(sample)) return { encoding: "utf8", doubtful: false };
  const [best, ...others] = rankDecodings(sample, computeHintBonuses(bytes, hints));
  const unknownBits = baselineBits(sample) + UNKNOWN_PRIOR;
  // A single-byte reading keeps every ASCII byte, so ASCII is still found in an encoding that we do not know.
  if (best.bits > unknownBits) return { encoding: "windows1252", doubtful: true };
  const runnerUpBits = others.find((other) => other.text !== best.text)?.bits ?? Infinity;
  return {
    encoding: best.encoding,
    doubtful: Math.min(runnerUpBits, unknownBits) - best.bits < CONFIDENCE_BITS,
  };
}

/** The cost of the best 8-bit reading of all these bytes. */
export function eightBitCost(bytes: Buffer): number {
  return rankDecodings(bytes, new Map())[0].bits;
}

/** Spares the usual damaged UTF-8 file the legacy tables. Legacy text is never valid for long by chance. */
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
    // UTF-8 is what editors and templates say by default, and these bytes have already belied it.
    if (!encoding || !isLegacy(encoding)) return;
    const family = toFamily(encoding);
    bonuses.set(family, Math.max(bonuses.get(family) ?? 0, bits));
  };
  add(preferred, HINT_BITS.preferred);
  add(findDeclaredEncoding(bytes), HINT_BITS.declared);
  // One file that declares a rare alphabet must not turn the Western files around it.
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
    // With a model of its own, Western text would beat every alphabet that has none.
    ...CANDIDATES.map((known) =>
      added.length > 0 && known.cost === western ? { ...known, cost: anyAlphabet } : known,
    ),
  ];
  const isPartlyUtf8 = countValid(convert(sample, "utf8")) > 0;
  return isPartlyUtf8 ? [...candidates, { encoding: "utf8", cost: anyLanguage, prior: 3 }] : candidates;
}

/** Best first. Those far behind the best are not costed to their end. */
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
