// What the outline knows about a language, and how that becomes the kernel's table.
import { layout } from "../../../kernels/outline";
import { type Mode, writeModes } from "./modes";
import { compileShape, type Instruction } from "./shapes";
import { TableWriter } from "./table-writer";
import { Vocabulary } from "./vocabulary";

/** The statements of one kind of block. The first shape that matches a statement's start wins. */
export interface Context {
  shapes: string[];
  /** Commas end statements too. */
  hasCommas?: boolean;
  /** The context from the first semicolon on. */
  afterSemicolon?: string;
}

/** Lists of tokens have spaces between them. */
export interface Grammar {
  /** What ends a statement besides a semicolon: braces; those and lines; or lines, with blocks by indentation. */
  statements: "braces" | "lines" | "indented";
  /** The file's own statements are in `file`. */
  contexts: { file: string[] } & Record<string, string[] | Context>;
  /** The context of braces that no shape takes. Without it, they are passed over. */
  braces?: string;
  /** The same for parentheses. */
  parentheses?: string;
  /** Words that are never a NAME. */
  reserved?: string;
  /** A line that ends with one of these goes on. */
  continuesLine?: string;
  /** One of these continues the statement before it, after a line break or a closing brace. */
  joinsPrevious?: string;
  /** The same, but only after a closing brace on its line. */
  followsBraces?: string;
  /** One of these at a line's start ends the statement before it. */
  startsStatement?: string;
  /** Dropped, with the parentheses after them. */
  ignored?: string;
  /** The body of one of these may have names after it. */
  aggregates?: string;
  /** So may any body after one of these. */
  typedefs?: string;
  /** The last line of an indented block, which lines up with its first. */
  endsBlock?: string;
  /** A line within an indented block that lines up with its first, such as `else`. */
  dividesBlock?: string;
  hasPreprocessor?: boolean;
  ignoresCase?: boolean;
  /** A function that has its type's name is a constructor. */
  hasNamesakeConstructors?: boolean;
  /** Besides letters, digits and the underscore. */
  nameCharacters?: string;
}

export interface Syntax {
  /** Where the lexer starts. */
  mode: Mode;
  /** Without it, only comments and strings are found. */
  grammar?: Grammar;
}

const MAX_FEATURES = 32;

export function compileSyntax({ mode, grammar }: Syntax): Uint8Array {
  const writer = new TableWriter();
  for (let byte = 0; byte < 0x80; byte++) {
    const character = String.fromCharCode(byte);
    if (/\W/.test(character) && !grammar?.nameCharacters?.includes(character))
      writer.addToVectorSet(layout.HEADER_WORD_ENDS, byte);
  }
  writer.setField(layout.HEADER_MODE, writeModes(writer, mode));
  if (grammar) new GrammarWriter(writer, grammar).write();
  return writer.finish();
}

class GrammarWriter {
  private readonly vocabulary: Vocabulary;
  private readonly addresses = new Map<string, number>();
  /** The sets that shapes require a token of. A statement notes which it has, and most shapes are never run on it. */
  private readonly features: bigint[] = [];
  /** A shape's three fields, by its text, since contexts share shapes. */
  private readonly shapes = new Map<string, number[]>();

  constructor(
    private readonly writer: TableWriter,
    private readonly grammar: Grammar,
  ) {
    this.vocabulary = new Vocabulary(grammar.reserved ?? "");
  }

  write(): void {
    const { writer, grammar } = this;
    const contexts = Object.entries(grammar.contexts).map(([name, given]) => {
      const context = Array.isArray(given) ? { shapes: given } : given;
      const size = layout.CONTEXT_SHAPES + (context.shapes.length + 1) * layout.SHAPE_BYTES;
      this.addresses.set(name, writer.allocate(size));
      return [name, context] as const;
    });
    for (const [name, context] of contexts) this.writeContext(this.locate(name), context);
    writer.setField(layout.HEADER_CONTEXT, this.locate("file"));
    writer.setField(layout.HEADER_BRACE_CONTEXT, this.locate(grammar.braces));
    writer.setField(layout.HEADER_PARENTHESIS_CONTEXT, this.locate(grammar.parentheses));
    writer.setField(
      layout.HEADER_OPTIONS,
      (grammar.hasPreprocessor ? layout.OPTION_PREPROCESSOR : 0) |
        (grammar.statements === "braces" ? 0 : layout.OPTION_LINES_END_STATEMENTS) |
        (grammar.statements === "indented" ? layout.OPTION_INDENTED_BLOCKS : 0) |
        (grammar.ignoresCase ? layout.OPTION_IGNORES_CASE : 0) |
        (grammar.hasNamesakeConstructors ? layout.OPTION_NAMESAKE_CONSTRUCTORS : 0),
    );
    this.writeTokens();
    this.vocabulary.writeKeywords(writer);
  }

  private locate(context: string | undefined): number {
    const address = context === undefined ? 0 : this.addresses.get(context);
    if (address === undefined) throw new Error(`There is no context "${String(context)}"`);
    return address;
  }

  private writeContext(address: number, { shapes, hasCommas, afterSemicolon }: Context): void {
    const { writer } = this;
    writer.setField(address + layout.CONTEXT_HAS_COMMAS, hasCommas ? 1 : 0);
    writer.setField(address + layout.CONTEXT_AFTER_SEMICOLON, this.locate(afterSemicolon));
    for (const [index, shape] of shapes.entries()) {
      const [program, features, first] = this.shapes.get(shape) ?? this.addShape(shape);
      const entry = address + layout.CONTEXT_SHAPES + index * layout.SHAPE_BYTES;
      writer.setField(entry + layout.SHAPE_PROGRAM, program);
      writer.setField(entry + layout.SHAPE_FEATURES, features);
      writer.setField(entry + layout.SHAPE_FIRST, first);
    }
  }

  private addShape(shape: string): number[] {
    const { writer, features } = this;
    const { instructions, first, required } = compileShape(shape, this.vocabulary);
    const program = writer.allocate(instructions.length * layout.INSTRUCTION_BYTES);
    instructions.forEach((each, index) =>
      this.writeInstruction(program + index * layout.INSTRUCTION_BYTES, each),
    );
    let mask = 0;
    for (const set of required) {
      const isTelling = set !== first && !hasToken(set, layout.TOKEN_NAME);
      if (isTelling && !features.includes(set) && features.length < MAX_FEATURES) features.push(set);
      if (features.includes(set)) mask |= 1 << features.indexOf(set);
    }
    const fields = [program, mask, writer.addSet(first)];
    this.shapes.set(shape, fields);
    return fields;
  }

  private writeInstruction(
    address: number,
    { operation, set, jump, mark, kind, context }: Instruction,
  ): void {
    const { writer } = this;
    writer.setField(address, operation);
    writer.setField(address + 4, set === undefined ? (mark ?? 0) : writer.addSet(set));
    writer.setField(address + 8, jump ? jump * layout.INSTRUCTION_BYTES : (kind ?? this.locate(context)));
  }

  private writeTokens(): void {
    const { writer, grammar } = this;
    const roles = (
      [
        [layout.ROLE_CONTINUES_LINE, grammar.continuesLine],
        [layout.ROLE_JOINS_PREVIOUS, grammar.joinsPrevious],
        [layout.ROLE_FOLLOWS_BRACES, `; ${grammar.followsBraces ?? ""}`],
        [layout.ROLE_STARTS_STATEMENT, grammar.startsStatement],
        [layout.ROLE_IGNORED, grammar.ignored],
        [layout.ROLE_AGGREGATE, grammar.aggregates],
        [layout.ROLE_TYPEDEF, grammar.typedefs],
        [layout.ROLE_ENDS_BLOCK, grammar.endsBlock],
        [layout.ROLE_DIVIDES_BLOCK, grammar.dividesBlock],
      ] as const
    ).map(([role, tokens]) => [role, this.vocabulary.parseList(tokens ?? "")] as const);
    const fields = new Int32Array(2 * 256);
    for (const [role, set] of roles) for (const code of listTokens(set)) fields[2 * code] |= role;
    for (const [index, set] of this.features.entries())
      for (const code of listTokens(set)) fields[2 * code + 1] |= 1 << index;
    const address = writer.allocate(fields.byteLength);
    writer.setField(layout.HEADER_TOKENS, address);
    fields.forEach((value, index) => writer.setField(address + 4 * index, value));
  }
}

function hasToken(set: bigint, code: number): boolean {
  return ((set >> BigInt(code)) & 1n) === 1n;
}

function listTokens(set: bigint): number[] {
  const digits = set.toString(2);
  return Array.from(digits.matchAll(/1/g), ({ index }) => digits.length - 1 - index);
}
