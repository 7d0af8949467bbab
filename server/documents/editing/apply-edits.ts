// Makes a file's new bytes from its old ones. Only the edited ranges are encoded, each in the encoding of its place,
// and all else is copied, so whatever decoding loses is kept.
import { isAscii, isUtf8 } from "node:buffer";
import { setImmediate } from "node:timers/promises";
import { computeChecksum, type FileEdit, type TextEdit } from "../../../shared/edits";
import { LIMITS } from "../../../shared/limits";
import type { Position } from "../../../shared/search";
import { ByteOffsets } from "../encoding/byte-offsets";
import { decode, skipByteOrderMark } from "../encoding/decode";
import { encode, findUnencodable } from "../encoding/encode";
import { isShifted } from "../encoding/iso-2022-jp";
import { isLegacy, toEncodingId } from "../encoding/names";
import type { DecodedPart } from "../encoding/parts";
import { LineWalker } from "./line-walker";
import { CHANGED, Refusal } from "./refusal";

/** After so many edits, or units of text, other requests get their turn. */
const EDITS_PER_TURN = 4096;
const UNITS_PER_TURN = 1 << 19;
const MAX_CACHED_TEXTS = 4096;
const MAX_BYTES = LIMITS.fileSizeMB * 2 ** 20;

const UNCERTAIN_MIX = "it mixes encodings, and after the edit they could not be told apart as before";
const NEEDS_SHIFT =
  "it is in ISO-2022-JP, where only Japanese is written over Japanese, and ASCII over ASCII";

/** An edit that has been made: where its text lies in the new text, and what stood there. */
interface MadeEdit extends Pick<TextEdit, "text" | "bytes"> {
  start: number;
  end: number;
}

interface Edited {
  bytes: Buffer;
  undo: FileEdit;
}

/** `legacyDefault` is the encoding that the settings give this file if it is all ASCII. Throws a Refusal. */
export async function applyEdits(bytes: Buffer, file: FileEdit, legacyDefault?: string): Promise<Edited> {
  const { isMixed, ...edited } = await editOnce(bytes, file, legacyDefault);
  // Where one encoding ends and the next begins is judged anew after an edit, so its undo is tried out first.
  if (isMixed && !(await isUndoable(edited, bytes))) throw new Refusal(UNCERTAIN_MIX);
  return edited;
}

async function isUndoable({ bytes, undo }: Edited, original: Buffer): Promise<boolean> {
  try {
    return (await editOnce(bytes, undo)).bytes.equals(original);
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

async function editOnce(
  bytes: Buffer,
  file: FileEdit,
  legacyDefault?: string,
): Promise<Edited & { isMixed: boolean }> {
  // A large file takes long over each step.
  const pause = (): Promise<void> | undefined => (bytes.length > UNITS_PER_TURN ? setImmediate() : undefined);
  const forced = toEncodingId(file.encoding);
  if (!forced) throw new Refusal(`the encoding “${file.encoding}” is unknown`);
  const old = decode(bytes, { forced });
  await pause();
  if (!old || computeChecksum(old.text) !== file.checksum) throw new Refusal(CHANGED);
  await pause();

  let { encoding } = old;
  const isMixed = old.parts !== undefined;
  // ASCII reads as UTF-8, whatever it was written in. An undo knows, even if its edit left nothing but ASCII.
  if (encoding === "utf8" && !isMixed && isAscii(bytes))
    encoding = isLegacy(forced) ? forced : ((file.verbatim ? undefined : legacyDefault) ?? encoding);
  const parts = old.parts ?? [
    { start: skipByteOrderMark(bytes), end: bytes.length, encoding, text: old.text },
  ];
  const splicer = new Splicer(bytes, old.text, parts, isMixed);
  const made = await splicer.apply(file);
  const edited = splicer.finish();
  await pause();

  // The edit may have removed the last of the legacy text from beside UTF-8.
  if (isMixed && isLegacy(encoding) && isUtf8(edited.bytes)) encoding = "utf8";
  const reread = decode(edited.bytes, { forced: encoding });
  if (!reread) throw new Refusal("the new text would make it a binary file");
  if (reread.text !== edited.text)
    throw new Refusal(isMixed ? UNCERTAIN_MIX : `the new text would not read back the same in ${encoding}`);
  await pause();
  const checksum = computeChecksum(reread.text);
  const edits = await locateEdits(made, reread.text);
  return { bytes: edited.bytes, undo: { uri: file.uri, encoding, checksum, edits, verbatim: true }, isMixed };
}

/** By offsets, since an edit can join a \r to a \n, or part them, and so move lines that it does not touch. */
async function locateEdits(made: MadeEdit[], text: string): Promise<TextEdit[]> {
  const lines = new LineWalker(text);
  const edits: TextEdit[] = [];
  for (const edit of made) {
    edits.push({ ...edit, start: lines.positionAt(edit.start), end: lines.positionAt(edit.end) });
    if (edits.length % EDITS_PER_TURN === 0) await setImmediate();
  }
  return edits;
}

/** Builds the new bytes, and beside them the text that they should decode to. */
class Splicer {
  private readonly lines: LineWalker;
  private readonly offsets: ByteOffsets;
  private readonly encoded = new Map<string, Buffer | undefined>();
  private cachedEncoding?: string;
  private readonly newTexts: string[] = [];
  private readonly hasShifts: boolean;
  private newBytes: Buffer;
  private readonly newLength = { bytes: 0, units: 0 };
  /** How much of the old file has been copied or replaced. */
  private readonly done = { bytes: 0, units: 0 };

  constructor(
    private readonly bytes: Buffer,
    private readonly text: string,
    parts: readonly DecodedPart[],
    private readonly isMixed: boolean,
  ) {
    this.hasShifts = parts.some(({ encoding }) => isShifted(encoding));
    this.lines = new LineWalker(text);
    this.offsets = new ByteOffsets(bytes, parts);
    this.newBytes = Buffer.allocUnsafe(bytes.length);
  }

  async apply({ edits, verbatim }: FileEdit): Promise<MadeEdit[]> {
    const { lines, offsets } = this;
    const made: MadeEdit[] = [];
    let previous: Position = { line: 0, character: 0 };
    let pauseAt = UNITS_PER_TURN;
    for (const edit of edits) {
      if (precedes(edit.start, previous) || precedes(edit.end, edit.start))
        throw new Refusal(`the edits overlap or are out of order at ${formatPosition(edit.start)}`);
      previous = edit.end;
      const start = this.findOffset(edit.start);
      const text = verbatim ? edit.text : edit.text.replace(/\r\n?|\n/g, () => lines.lineBreak);
      const end = this.findOffset(edit.end);
      for (; pauseAt < start; pauseAt += UNITS_PER_TURN) {
        offsets.advanceTo(pauseAt, "before");
        await setImmediate();
      }
      // Text that is added at the end of a line goes with that line, also where the next part follows at once.
      const side = end > start || edit.start.character === 0 ? "after" : "before";
      this.keepUntil(this.findByteOffset(start, edit.start, side), start);
      const bytes = edit.bytes === undefined ? this.encodeNew(text) : Buffer.from(edit.bytes, "base64");
      made.push(this.replaceUntil(this.findByteOffset(end, edit.end, "before"), end, bytes, text));
      if (made.length % EDITS_PER_TURN === 0) await setImmediate();
    }
    return made;
  }

  finish(): { bytes: Buffer; text: string } {
    this.keepUntil(this.bytes.length, this.text.length);
    return { bytes: this.newBytes.subarray(0, this.newLength.bytes), text: this.newTexts.join("") };
  }

  private findOffset(position: Position): number {
    const offset = this.lines.offsetAt(position);
    if (offset === undefined) throw new Refusal(`it has no ${formatPosition(position)}`);
    return offset;
  }

  private findByteOffset(offset: number, position: Position, side: "before" | "after"): number {
    const { offsets } = this;
    offsets.advanceTo(offset, side);
    if (offsets.textOffset > offset)
      throw new Refusal(`an edit would split the character at ${formatPosition(position)}`);
    return offsets.byteOffset;
  }

  private keepUntil(bytes: number, units: number): void {
    const { done } = this;
    this.append(this.bytes.subarray(done.bytes, bytes), this.text.slice(done.units, units));
    done.bytes = bytes;
    done.units = units;
  }

  private replaceUntil(bytes: number, units: number, newBytes: Buffer, newText: string): MadeEdit {
    const { done } = this;
    const start = this.newLength.units;
    const made: MadeEdit = { start, end: start + newText.length, text: this.text.slice(done.units, units) };
    const oldBytes = this.bytes.subarray(done.bytes, bytes);
    if (this.isMixed || !this.encode(made.text)?.equals(oldBytes)) made.bytes = oldBytes.toString("base64");
    this.append(newBytes, newText);
    done.bytes = bytes;
    done.units = units;
    return made;
  }

  private append(bytes: Buffer, text: string): void {
    const { newLength } = this;
    const needed = newLength.bytes + bytes.length;
    if (needed > MAX_BYTES) throw new Refusal(`it would be larger than the limit of ${LIMITS.fileSizeMB} MB`);
    if (needed > this.newBytes.length) this.newBytes = Buffer.concat([this.newBytes], needed + (needed >> 2));
    this.newBytes.set(bytes, newLength.bytes);
    this.newTexts.push(text);
    newLength.bytes = needed;
    newLength.units += text.length;
  }

  private encodeNew(text: string): Buffer {
    const { encoding } = this.offsets;
    const bytes = this.encode(text);
    if (this.hasShifts && !(bytes && isAscii(bytes))) throw new Refusal(NEEDS_SHIFT);
    if (bytes) return bytes;
    const lacking = findUnencodable(text, encoding) ?? text;
    throw new Refusal(`${encoding} has no character for “${lacking.toWellFormed()}”`);
  }

  /** In the encoding of the place that has been reached. Most edits of a file have the same few texts. */
  private encode(text: string): Buffer | undefined {
    const { encoded } = this;
    const { encoding } = this.offsets;
    if (encoded.size > MAX_CACHED_TEXTS || encoding !== this.cachedEncoding) encoded.clear();
    this.cachedEncoding = encoding;
    if (!encoded.has(text)) encoded.set(text, encode(text, encoding));
    return encoded.get(text);
  }
}

function precedes(left: Position, right: Position): boolean {
  return left.line < right.line || (left.line === right.line && left.character < right.character);
}

/** From 1, as the editor shows it. */
function formatPosition({ line, character }: Position): string {
  return `line ${line + 1}, column ${character + 1}`;
}
