// Finds where a text's characters lie in the bytes that it was decoded from. Encoding the text again would not tell:
// invalid bytes are lost in it, and legacy encodings have several spellings of some characters.
import { convert } from "./convert";
import { getShiftedWidth, isShifted } from "./iso-2022-jp";
import { isLegacy, isUtf16 } from "./names";
import type { DecodedPart } from "./parts";

const REPLACEMENT = 0xfffd;
const MAX_CHARACTER_BYTES = 4;
/** Of the legacy encodings only GB18030 can spell U+FFFD. In the others it stands for one invalid byte. */
const GB18030_REPLACEMENT = Buffer.of(0x84, 0x31, 0xa4, 0x37);

/** Walks a file's text and its bytes together, through all its parts. */
export class ByteOffsets {
  private index = 0;
  /** Where the current part's text starts in the whole. */
  private partStart = 0;
  private walker: PartWalker;
  private readonly unitCounts = new Map<string, Map<number, number>>();

  constructor(
    private readonly bytes: Buffer,
    private readonly parts: readonly DecodedPart[],
  ) {
    this.walker = this.createWalker();
  }

  get textOffset(): number {
    return this.partStart + this.walker.textOffset;
  }

  get byteOffset(): number {
    return this.walker.byteOffset;
  }

  /** That of the part which the walk has reached. */
  get encoding(): string {
    return this.parts[this.index].encoding;
  }

  /** Stops beyond the offset if that is inside a character. Between two parts, `side` says which to stop in. */
  advanceTo(textOffset: number, side: "before" | "after"): void {
    const { parts } = this;
    while (this.index + 1 < parts.length) {
      const partEnd = this.partStart + parts[this.index].text.length;
      if (textOffset < partEnd || (textOffset === partEnd && side === "before")) break;
      this.index++;
      this.partStart = partEnd;
      this.walker = this.createWalker();
    }
    this.walker.advanceTo(textOffset - this.partStart);
  }

  private createWalker(): PartWalker {
    const { start, end, text, encoding } = this.parts[this.index];
    const unitCounts = this.unitCounts.get(encoding) ?? new Map<number, number>();
    this.unitCounts.set(encoding, unitCounts);
    return new PartWalker(this.bytes.subarray(0, end), start, text, encoding, unitCounts);
  }
}

/** Walks a text in one encoding, a character at a time. */
class PartWalker {
  textOffset = 0;
  private readonly step: () => void;

  /** `text` is what `convert` makes of the bytes from `byteOffset` on. */
  constructor(
    private readonly bytes: Buffer,
    public byteOffset: number,
    private readonly text: string,
    private readonly encoding: string,
    /** By a legacy sequence's bytes, how many UTF-16 units it decodes to; 0 if it is only the start of a character. */
    private readonly unitCounts: Map<number, number>,
  ) {
    if (isUtf16(encoding)) this.step = () => this.stepUtf16();
    else if (isShifted(encoding)) this.step = () => this.move(getShiftedWidth(encoding), 1);
    else this.step = isLegacy(encoding) ? () => this.stepLegacy() : () => this.stepUtf8();
  }

  advanceTo(textOffset: number): void {
    while (this.textOffset < textOffset) this.step();
  }

  private move(bytes: number, units: number): void {
    this.byteOffset += bytes;
    this.textOffset += units;
  }

  private stepUtf16(): void {
    const units = (this.text.codePointAt(this.textOffset) ?? 0) > 0xffff ? 2 : 1;
    this.move(2 * units, units);
  }

  private stepUtf8(): void {
    const code = this.text.codePointAt(this.textOffset) ?? 0;
    if (code < 0x80) this.move(1, 1);
    else if (code < 0x800) this.move(2, 1);
    else if (code > 0xffff) this.move(4, 2);
    else this.move(code === REPLACEMENT ? this.measureUtf8Replacement() : 3, 1);
  }

  /** One U+FFFD stands for as much as could have been the start of a character. */
  private measureUtf8Replacement(): number {
    const { bytes, byteOffset } = this;
    let length = Math.min(3, bytes.length - byteOffset);
    while (length > 1 && bytes.toString("utf8", byteOffset, byteOffset + length) !== "\ufffd") length--;
    return length;
  }

  private stepLegacy(): void {
    const { bytes, byteOffset, encoding } = this;
    if (bytes[byteOffset] < 0x80) this.move(1, 1);
    else if (this.text.charCodeAt(this.textOffset) !== REPLACEMENT) this.stepOverSequence();
    else {
      const next = bytes.subarray(byteOffset, byteOffset + GB18030_REPLACEMENT.length);
      this.move(encoding === "gb18030" && next.equals(GB18030_REPLACEMENT) ? next.length : 1, 1);
    }
  }

  /** No valid sequence is the start of another, so the shortest that decodes is the one. */
  private stepOverSequence(): void {
    const { bytes, byteOffset, unitCounts } = this;
    for (let length = 1, key = 0; length <= MAX_CHARACTER_BYTES; length++) {
      key = (key << 8) | bytes[byteOffset + length - 1];
      let units = unitCounts.get(key);
      if (units === undefined) {
        const decoded = convert(bytes.subarray(byteOffset, byteOffset + length), this.encoding);
        unitCounts.set(key, (units = decoded.charCodeAt(0) === REPLACEMENT ? 0 : decoded.length));
      }
      if (units === 0) continue;
      this.move(length, units);
      return;
    }
    throw new Error(`The text is not what its bytes decode to in ${this.encoding}.`);
  }
}
