// A reading is a document's text as a reader of the rendered file sees it: with its escapes decoded, its hard wraps
// joined and its ignorable characters left out. It is indexed and matched beside the text as written, never instead.
import { CodeUnits, type RewriteSigns } from "../../kernels/code-units";
import { foldCharacters, FULL_FOLDING } from "../../text/fold";
import { isIgnorable } from "../../text/ignorables";
import { OffsetMap } from "../../text/offset-map";
import type { Conventions } from "./conventions";
import { readEscape, type Rewrite } from "./escapes";
import { readContinuation, readWrap } from "./wraps";

/** Undefined for a text that reads as it is written, as most do. */
export function buildReading(source: CodeUnits, conventions: Conventions): Reading | undefined {
  const signs: RewriteSigns = {
    namedEntities: conventions.namedEntities,
    anyBackslash: conventions.backslashes !== undefined,
    continuation: conventions.continuation,
  };
  let reading: Reading | undefined;
  const apply = (rewrite: Rewrite): number => (reading ??= new Reading(source)).add(rewrite);
  for (let at = source.findRewrite(0, signs); at >= 0; at = source.findRewrite(at, signs)) {
    const unit = source.charCodeAt(at);
    const rewrite = unit < 0x80 ? readAtSign(source, at, conventions) : readIgnorable(source, at);
    at = rewrite ? apply(rewrite) : at + 1;
    const wrap = unit >= 0x80 && conventions.wraps && readWrap(source, at, conventions.wraps);
    if (wrap) at = apply(wrap);
  }
  return reading;
}

function readAtSign(source: CodeUnits, start: number, conventions: Conventions): Rewrite | undefined {
  if (source.charCodeAt(start) === conventions.continuation?.charCodeAt(0))
    return readContinuation(source, start);
  const escape = readEscape(source, start, conventions);
  const codePoint = escape?.text.codePointAt(0) ?? 0;
  return escape && isIgnorable(codePoint) ? { ...escape, text: "" } : escape;
}

function readIgnorable(source: CodeUnits, start: number): Rewrite | undefined {
  const codePoint = source.codePointAt(start) ?? 0;
  return isIgnorable(codePoint) ? { start, end: start + (codePoint > 0xffff ? 2 : 1), text: "" } : undefined;
}

/** The characters of a text as `Reading.mayHide` compares them: fully folded and decomposed, with one for all spaces. */
export function toAlphabet(text: string): string[] {
  return [
    ...new Set(
      foldCharacters(text, FULL_FOLDING)
        .normalize("NFD")
        .replace(/[\s\x85]/g, " "),
    ),
  ];
}

/** Below this length, a loop copies faster than a new view of the array does. */
const MIN_BULK_COPY = 32;

/** Its text is put together on first use: most terms have no character that an escape or a wrap touches. */
export class Reading {
  /** Its pieces are the escapes, wraps and ignorable characters. */
  readonly map = new OffsetMap();
  /** A match in it may cover a line break of the document. */
  joinsLines = false;
  /** What the pieces read as, one after the other. */
  private readonly decoded: number[] = [];
  /** The decoded characters, and the one after each piece that is left out. */
  private readonly touched = new Set<string>();
  private alphabet?: Set<string> | "any";
  private cachedUnits?: CodeUnits;

  constructor(private readonly source: CodeUnits) {}

  get units(): CodeUnits {
    return (this.cachedUnits ??= this.assemble());
  }

  /** Takes the rewrites in order, before the reading is used. Returns the rewrite's end. */
  add({ start, end, text }: Rewrite): number {
    const { source } = this;
    for (let at = 0; at < text.length; at++) this.decoded.push(text.charCodeAt(at));
    this.touched.add(text || String.fromCodePoint(source.codePointAt(end) ?? 0x20));
    this.joinsLines ||= text === "" && source.countLineEnds(start, end) > 0;
    this.map.record(start, end - start, text.length);
    return end;
  }

  /** False if a text of these characters is here only where it also is as written. */
  mayHide(wanted: string[]): boolean {
    if (!this.alphabet) {
      const characters = toAlphabet([...this.touched].join(""));
      // A mark changes the character before it.
      this.alphabet = /\p{M}/u.test(characters.join("")) ? "any" : new Set(characters);
    }
    const { alphabet } = this;
    return alphabet === "any" || wanted.some((character) => alphabet.has(character));
  }

  private assemble(): CodeUnits {
    const { source, decoded } = this;
    const { array } = source;
    const length = this.map.fromSource(source.length);
    const isAscii = source.isAscii && decoded.every((unit) => unit < 0x80);
    const target = isAscii ? Buffer.allocUnsafeSlow(length) : new Uint16Array(length);
    const copy = (from: number, to: number, offset: number): void => {
      if (to - from >= MIN_BULK_COPY) target.set(array.subarray(from, to), offset);
      else for (let at = from; at < to; at++) target[offset + at - from] = array[at];
    };
    let [copied, written, next] = [0, 0, 0];
    for (const { sourceStart, sourceEnd, viewStart, viewEnd } of this.map.listPieces()) {
      copy(copied, sourceStart, written);
      for (written = viewStart; written < viewEnd; written++) target[written] = decoded[next++];
      copied = sourceEnd;
    }
    copy(copied, source.length, written);
    return new CodeUnits(target);
  }
}
