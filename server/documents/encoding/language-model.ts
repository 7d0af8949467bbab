import { asciiBits, INVALID_BITS, KIND, classify, type Kind } from "./character-kinds";
import { convert } from "./convert";

/** Counted by test/bench/encodings/train.mjs. All figures are bits. */
interface Frequencies {
  /** `after[a][b]`: that a character of kind b follows one of kind a. */
  after: number[][];
  /** By cost, given their kind: the characters that are common. */
  characters: Record<string, string | undefined>;
}

/** The part of a code page where its standard put the everyday characters, as first and last code. */
interface EverydayRange {
  encoding: string;
  first: number;
  last: number;
  /** The cost of those of them that are not common. */
  bits: number;
}

/** In the order of KIND: the cost, given its kind, of a character that is neither common nor everyday. */
const UNLISTED_BITS = [0.5, 4.5, 4.5, 4, 9, 9, 12, 10, 20, 11, 11, 10, 20, 9];

/** Rules and frames are drawn by repeating a symbol, however rare it is. */
const REPEATED_SYMBOL_BITS = 2;

/** How likely a text is in one language, from which kinds of character follow which and how common each is. */
export class LanguageModel {
  private listedBits: Uint8Array | undefined;

  constructor(
    private readonly frequencies: Frequencies,
    private readonly everyday?: EverydayRange,
  ) {}

  /** The text's cost in bits, or some figure over `limit` if it costs more than that. */
  cost(text: string, limit: number): number {
    const listedBits = (this.listedBits ??= this.buildTable());
    let bits = 0;
    let before: Kind = KIND.space;
    for (let at = 0; at < text.length && bits <= limit; at++) {
      const code = text.charCodeAt(at);
      const kind = classify(code);
      if (kind === KIND.invalid) {
        bits += INVALID_BITS;
        continue;
      }
      const isSymbol = kind === KIND.symbol || kind === KIND.widePunctuation;
      if (kind <= KIND.asciiOther && before <= KIND.asciiOther) bits += asciiBits(code);
      else if (isSymbol && code === text.charCodeAt(at - 1)) bits += REPEATED_SYMBOL_BITS;
      else bits += this.frequencies.after[before][kind] + (listedBits[code] || UNLISTED_BITS[kind]);
      before = kind;
    }
    return bits;
  }

  private buildTable(): Uint8Array {
    const table = new Uint8Array(0x10000);
    const list = (characters: string, bits: number): void => {
      for (let at = 0; at < characters.length; at++) table[characters.charCodeAt(at)] = bits;
    };
    if (this.everyday) list(decodeRange(this.everyday), this.everyday.bits);
    for (const [bits, characters = ""] of Object.entries(this.frequencies.characters)) {
      list(characters, Number(bits));
    }
    return table;
  }
}

function decodeRange({ encoding, first, last }: EverydayRange): string {
  const bytes: number[] = [];
  for (let code = first; code <= last; code++) {
    const [lead, trail] = [code >> 8, code & 0xff];
    const isLowTrail = encoding === "cp950" && trail >= 0x40 && trail <= 0x7e;
    if (isLowTrail || (trail >= 0xa1 && trail <= 0xfe)) bytes.push(lead, trail);
  }
  return convert(Buffer.from(bytes), encoding);
}
