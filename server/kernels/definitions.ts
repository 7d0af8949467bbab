import type { Range } from "../../shared/search";
import { Spare } from "../platform/spare";
import { instantiate, type KernelExports, WASM_PAGE_BYTES } from "./instantiate";

interface DefinitionsKernel extends KernelExports {
  MAX_SPAN: { value: number };
  textAddress(): number;
  namesAddress(): number;
  narrowUnits(at: number, count: number): void;
  copyNames(target: number): number;
  findMacros(from: number, to: number): number;
  findBraced(from: number, to: number, withTypes: number, onlyUnindented: number): number;
}

/** Which definitions a language has, besides `name(…) {`. */
export interface BracedSyntax {
  /** `#define name`, and `struct name {` and its like. */
  hasMacrosAndTypes: boolean;
  /** An indented `name(…) {` defines nothing. */
  onlyUnindented: boolean;
}

/** The kernel reads and writes a little past the end of what it is given. */
const PADDING_BYTES = 64;

/** An instance of assembly/definitions.kernel.ts. It holds the whole text, since a name may lie far before its brace. */
class DefinitionFinder {
  private readonly kernel = instantiate("definitions") as DefinitionsKernel;
  private readonly span = this.kernel.MAX_SPAN.value;
  private readonly textAddress = this.kernel.textAddress();
  private bytes = Buffer.alloc(0);
  private names = new Int32Array(0);

  get byteLength(): number {
    return this.bytes.length;
  }

  find(text: string, syntax: BracedSyntax): Range[] {
    const found: Range[] = [];
    this.loadString(text);
    const { names } = this;
    this.search(text.length, syntax, (count) => {
      for (let at = 0; at < 2 * count; at += 2) found.push([names[at], names[at + 1]]);
    });
    return found;
  }

  join(ascii: Uint8Array, syntax: BracedSyntax): string {
    // The names of one search do not overlap, so the text's length is room enough for them.
    const start = this.textAddress + ascii.length + PADDING_BYTES;
    this.reserve(start + ascii.length + PADDING_BYTES);
    this.bytes.set(ascii, this.textAddress);
    let joined = "";
    this.search(ascii.length, syntax, (count) => {
      if (count > 0) joined += this.bytes.toString("latin1", start, this.kernel.copyNames(start));
    });
    return joined.slice(0, -1);
  }

  private loadString(text: string): void {
    const { span, textAddress } = this;
    this.reserve(textAddress + text.length + span + PADDING_BYTES);
    for (let from = 0; from < text.length; from += span) {
      const size = this.bytes.write(text.slice(from, from + span), textAddress + from, "utf16le");
      this.kernel.narrowUnits(from, size >> 1);
    }
  }

  private search(length: number, syntax: BracedSyntax, onNames: (count: number) => void): void {
    const { kernel, span } = this;
    const { hasMacrosAndTypes, onlyUnindented } = syntax;
    this.bytes[this.textAddress + length] = 0;
    for (let from = 0; hasMacrosAndTypes && from < length; from += span)
      onNames(kernel.findMacros(from, Math.min(length, from + span)));
    for (let from = 0; from < length; from += span) {
      const to = Math.min(length, from + span);
      onNames(kernel.findBraced(from, to, Number(hasMacrosAndTypes), Number(onlyUnindented)));
    }
  }

  private reserve(size: number): void {
    if (size <= this.bytes.length) return;
    const { memory } = this.kernel;
    memory.grow(Math.max(0, Math.ceil((size - memory.buffer.byteLength) / WASM_PAGE_BYTES)));
    this.bytes = Buffer.from(memory.buffer);
    this.names = new Int32Array(memory.buffer, this.kernel.namesAddress(), 2 * this.span);
  }
}

const spareFinder = new Spare<DefinitionFinder>();

function withFinder<Result>(use: (finder: DefinitionFinder) => Result): Result {
  const finder = spareFinder.take() ?? new DefinitionFinder();
  const result = use(finder);
  spareFinder.put(finder);
  return result;
}

/** The macros, and then the functions and types, that a text defines. */
export function findBracedDefinitions(text: string, syntax: BracedSyntax): Range[] {
  return withFinder((finder) => finder.find(text, syntax));
}

/** The same names, one to a line, without making a string of the text or an object of each name. */
export function joinBracedDefinitions(ascii: Uint8Array, syntax: BracedSyntax): string {
  return withFinder((finder) => finder.join(ascii, syntax));
}
