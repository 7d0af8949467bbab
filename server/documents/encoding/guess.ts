// Guesses the legacy encoding of what is not UTF-8 in a file. A sample is decoded with each candidate encoding,
// and a language model gives each decoding a cost in bits (-log2 of its probability). The candidate's prior
// is added, a bonus for any hint is subtracted, and the lowest cost wins.
import { isUtf8 } from "node:buffer";
import {
  ALPHABET_CANDIDATES,
  type Candidate,
  COMMON_CANDIDATES,
  isCommon,
  isMultiByte,
  listModels,
  SUPERSETS,
  toFamily,
} from "./candidates";
import { INVALID_BITS } from "./character-kinds";
import { convert, countInvalid } from "./convert";
import { baselineBits, measureCost, measureInAnyLanguage } from "./language-models";
import { isLegacy, toEncodingId } from "./names";
import { takeSample } from "./sample";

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

export const certain = (encoding: string): Guess => ({ encoding, doubtful: false });

interface Decoding {
  encoding: string;
  text: string;
  /** The prior, less any bonus. */
  startBits: number;
  bits: number;
}

/** The bonus for each kind of hint: enough to decide on one or two characters, too little to make nonsense win. */
const HINT_BITS = { preferred: 12, declared: 10, neighbour: 4 };

/** A guess is doubtful unless it is 2^6 times as likely as the next. */
export const CONFIDENCE_BITS = 6;

/** The prior of an encoding that is neither a candidate nor hinted at. */
const UNKNOWN_PRIOR = 12;

/** The cost, instead of INVALID_BITS, of a last character that is cut short. */
const DAMAGE_BITS = 14;

const DECLARATION_SEARCH_BYTES = 2048;

/** Encoding declarations in Python, Ruby, Emacs, Vim, XML, HTML, CSS, MIME and gettext. */
const DECLARATION = /(?:coding["']?[ \t]*[:=]|\bfenc=|charset[ \t]*[= ])[ \t]*["']?([\w-]+)/gi;

/** The prior of a code page that a hint names, however rare it is otherwise. */
const HINTED_PRIOR = 5;

/** Misread text is never this cheap for long, so the many alphabets need not be tried. */
const CERTAIN = { bytes: 64, shareOfBaseline: 0.65 };

/** The likeliest encoding of those bytes that are not UTF-8. */
export function guessLegacy(bytes: Buffer, hints: GuessHints): Guess {
  const sample = takeSample(bytes);
  const decodings = rankDecodings(sample, computeHintBonuses(bytes, hints));
  const [best] = decodings;
  const unknownBits = baselineBits(sample) + UNKNOWN_PRIOR;
  // A single-byte encoding preserves every ASCII byte, so ASCII stays searchable when the encoding is unknown.
  if (best.bits > unknownBits) return { encoding: "windows1252", doubtful: true };
  const runnerUpBits = decodings.find((other) => other.text !== best.text)?.bits ?? Infinity;
  // German is also Turkish and Polish to a code page, and one word may suit their models better.
  const [{ encoding }] = decodings
    .filter(({ text }) => text === best.text)
    .sort((left, right) => left.startBits - right.startBits);
  // One byte with ASCII after it may be a character, or only a stray.
  const isScant = isMultiByte(encoding) && sample.filter((byte) => byte >= 0x80).length === 1;
  return { encoding, doubtful: isScant || Math.min(runnerUpBits, unknownBits) - best.bits < CONFIDENCE_BITS };
}

/** The cost of the best 8-bit decoding of these bytes, without sampling or hints. */
export function eightBitCost(bytes: Buffer): number {
  const { bits } = rankDecodings(bytes, new Map())[0];
  const text = convert(bytes, "utf8");
  const relief = countInvalid(text) * (INVALID_BITS - DAMAGE_BITS);
  return Math.min(bits, measureInAnyLanguage(text, bits + relief) - relief);
}

/** Whether what is not UTF-8 in these bytes is text in some legacy encoding. */
export function isLegible(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const sample = takeSample(bytes);
  return rankDecodings(sample, new Map())[0].bits < baselineBits(sample) + CONFIDENCE_BITS;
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
  // One file that declares an encoding which is not detected must not change the guess for the files around it.
  for (const neighbour of neighbours.filter(isDetected)) add(neighbour, HINT_BITS.neighbour);
  return bonuses;
}

function isDetected(encoding: string): boolean {
  return isCommon(encoding) || ALPHABET_CANDIDATES.some((candidate) => candidate.encoding === encoding);
}

/** Best first. The cost of a decoding that falls far behind the best is not computed to the end. */
function rankDecodings(sample: Buffer, bonuses: ReadonlyMap<string, number>): Decoding[] {
  const texts = new Map<string, string>();
  let minBits = Infinity;
  const toDecoding = ({ encoding, model, prior }: Candidate): Decoding => {
    const text = texts.get(encoding) ?? convert(sample, SUPERSETS[encoding] ?? encoding);
    texts.set(encoding, text);
    const startBits = prior - (bonuses.get(encoding) ?? 0);
    const offset = startBits - (text.endsWith("\ufffd") ? INVALID_BITS - DAMAGE_BITS : 0);
    const bits = offset + measureCost(model, text, minBits + CONFIDENCE_BITS - offset);
    minBits = Math.min(minBits, bits);
    return { encoding, text, startBits, bits };
  };
  const hinted = [...bonuses.keys()]
    .filter((encoding) => !isCommon(encoding))
    .flatMap((encoding) => listModels(encoding).map((model) => ({ encoding, model, prior: HINTED_PRIOR })));
  const decodings = [...COMMON_CANDIDATES, ...hinted].map(toDecoding);
  const isCertain =
    sample.length >= CERTAIN.bytes && minBits < baselineBits(sample) * CERTAIN.shareOfBaseline;
  if (!isCertain) {
    const hasHighPair = sample.some((byte, at) => byte >= 0x80 && sample[at + 1] >= 0x80);
    decodings.push(
      ...ALPHABET_CANDIDATES.filter(({ isOtherScript }) => hasHighPair || !isOtherScript).map(toDecoding),
    );
  }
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
