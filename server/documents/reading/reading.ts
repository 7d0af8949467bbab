// A reading is a document's text as a reader of the rendered file sees it: with its escapes decoded, its hard wraps
// joined and its ignorable characters left out. It is indexed and matched beside the text as written, never instead.
import { CodeUnits, type RewriteSigns } from "../../kernels/code-units";
import { isIgnorable } from "../../text/ignorables";
import { OffsetMap } from "../../text/offset-map";
import type { Conventions } from "./conventions";
import { readEscape, type Rewrite } from "./escapes";
import { readContinuation, readWrap } from "./wraps";

export interface Reading {
  units: CodeUnits;
  /** Its pieces are the escapes, wraps and ignorable characters. */
  map: OffsetMap;
  /** A match in it may cover a line break of the document. */
  joinsLines: boolean;
}

/** Undefined for a text that reads as it is written, as most do. */
export function buildReading(source: CodeUnits, conventions: Conventions): Reading | undefined {
  const signs: RewriteSigns = {
    namedEntities: conventions.namedEntities,
    anyBackslash: conventions.backslashes !== undefined,
    continuation: conventions.continuation,
  };
  let builder: ReadingBuilder | undefined;
  const apply = (rewrite: Rewrite): number => (builder ??= new ReadingBuilder(source)).add(rewrite);
  for (let at = source.findRewrite(0, signs); at >= 0; at = source.findRewrite(at, signs)) {
    const unit = source.charCodeAt(at);
    const rewrite = unit < 0x80 ? readAtSign(source, at, conventions) : readIgnorable(source, at);
    at = rewrite ? apply(rewrite) : at + 1;
    const wrap = unit >= 0x80 && conventions.wraps && readWrap(source, at, conventions.wraps);
    if (wrap) at = apply(wrap);
  }
  return builder?.finish();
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

/** Below this length, a loop copies faster than a new view of the array does. */
const MIN_BULK_COPY = 32;

class ReadingBuilder {
  private readonly map = new OffsetMap();
  private readonly target: Uint16Array;
  private length = 0;
  private copied = 0;
  private joinsLines = false;
  private isAscii: boolean;

  constructor(private readonly source: CodeUnits) {
    this.target = new Uint16Array(source.length);
    this.isAscii = source.isAscii;
  }

  /** Returns the rewrite's end. */
  add({ start, end, text }: Rewrite): number {
    this.copyUpTo(start);
    for (let at = 0; at < text.length; at++) this.target[this.length++] = text.charCodeAt(at);
    this.isAscii &&= text < "\x80" && text.length < 2;
    this.joinsLines ||= text === "" && this.source.countLineEnds(start, end) > 0;
    this.map.record(start, end - start, text.length);
    return (this.copied = end);
  }

  finish(): Reading {
    this.copyUpTo(this.source.length);
    const array = this.target.subarray(0, this.length);
    const units = new CodeUnits(this.isAscii ? Buffer.from(new Uint8Array(array).buffer) : array);
    return { units, map: this.map, joinsLines: this.joinsLines };
  }

  private copyUpTo(end: number): void {
    const { target, copied } = this;
    const { array } = this.source;
    if (end - copied >= MIN_BULK_COPY) target.set(array.subarray(copied, end), this.length);
    else for (let at = copied; at < end; at++) target[this.length + at - copied] = array[at];
    this.length += end - copied;
  }
}
