import type { Range } from "../../shared/search";
import { Spare } from "../platform/spare";
import { instantiate, type KernelExports, WASM_PAGE_BYTES } from "./instantiate";

interface DefinitionsKernel extends KernelExports {
  MAX_SPAN: { value: number };
  textAddress(): number;
  namesAddress(): number;
  narrowUnits(at: number, count: number): void;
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

  find(text: string | Uint8Array, { hasMacrosAndTypes, onlyUnindented }: BracedSyntax): Range[] {
    const { kernel, span } = this;
    const { length } = text;
    const found: Range[] = [];
    this.load(text);
    for (let from = 0; hasMacrosAndTypes && from < length; from += span)
      this.collect(kernel.findMacros(from, Math.min(length, from + span)), found);
    for (let from = 0; from < length; from += span) {
      const to = Math.min(length, from + span);
      this.collect(kernel.findBraced(from, to, Number(hasMacrosAndTypes), Number(onlyUnindented)), found);
    }
    return found;
  }

  private load(text: string | Uint8Array): void {
    const { span, textAddress } = this;
    this.reserve(textAddress + text.length + span + PADDING_BYTES);
    if (typeof text !== "string") this.bytes.set(text, textAddress);
    else
      for (let from = 0; from < text.length; from += span) {
        const size = this.bytes.write(text.slice(from, from + span), textAddress + from, "utf16le");
        this.kernel.narrowUnits(from, size >> 1);
      }
    this.bytes[textAddress + text.length] = 0;
  }

  private reserve(size: number): void {
    if (size <= this.bytes.length) return;
    const { memory } = this.kernel;
    memory.grow(Math.max(0, Math.ceil((size - memory.buffer.byteLength) / WASM_PAGE_BYTES)));
    this.bytes = Buffer.from(memory.buffer);
    this.names = new Int32Array(memory.buffer, this.kernel.namesAddress(), 2 * this.span);
  }

  private collect(count: number, found: Range[]): void {
    const { names } = this;
    for (let at = 0; at < 2 * count; at += 2) found.push([names[at], names[at + 1]]);
  }
}

const spareFinder = new Spare<DefinitionFinder>();

/** The macros, and then the functions and types, that a text defines. Bytes must be ASCII. */
export function findBracedDefinitions(text: string | Uint8Array, syntax: BracedSyntax): Range[] {
  const finder = spareFinder.take() ?? new DefinitionFinder();
  const names = finder.find(text, syntax);
  spareFinder.put(finder);
  return names;
}
