import type { Range } from "../../shared/search";
import { decodeAscii } from "./encoding/decode";
import { detectFileKind, type FileKind } from "./file-kind";
import { detectLanguage } from "./languages";
import { findDefinitions } from "./outline/definitions";
import { type Heading, findHeadings } from "./outline/headings";

interface Fields {
  path: string;
  encoding: string;
  doubtful?: boolean;
  /** The text; or the bytes of plain ASCII, to be decoded only if a string is asked for. */
  content: string | Buffer;
}

/**
 * A file's content as everything above this folder sees it, whatever its source and encoding. loader.ts makes it.
 * The outline and the kind are worked out on first use.
 */
export class Document {
  /** Relative to its folder or repository, with "/". */
  readonly path: string;
  /** VS Code's id of the encoding that it was read in. */
  readonly encoding: string;
  /** The encoding is a weak guess. */
  readonly doubtful: boolean;
  /** Set for plain ASCII that was loaded into the caller's buffer. It needs no folding before it is indexed. */
  readonly asciiBytes?: Buffer;
  private content: string | Buffer;
  private cachedKind?: FileKind;
  private cachedHeadings?: Heading[];
  private cachedDefinitions?: Range[];

  constructor({ path, encoding, doubtful = false, content }: Fields) {
    this.path = path;
    this.encoding = encoding;
    this.doubtful = doubtful;
    this.asciiBytes = typeof content === "string" ? undefined : content;
    this.content = content;
  }

  /** Without a byte-order mark. Every offset in a document refers to this string; lines.ts gives its line and column. */
  get text(): string {
    return typeof this.content === "string" ? this.content : (this.content = decodeAscii(this.content));
  }

  get language(): string {
    return detectLanguage(this.path);
  }

  get kind(): FileKind {
    if (this.cachedKind) return this.cachedKind;
    const { content } = this;
    const text =
      typeof content === "string"
        ? content
        : {
            length: content.length,
            slice: (start: number, end: number) => decodeAscii(content.subarray(start, end)),
          };
    return (this.cachedKind = detectFileKind(this.path, text));
  }

  /** In file order. */
  get headings(): Heading[] {
    return (this.cachedHeadings ??= findHeadings(this.text, this.language));
  }

  /** The names that it defines, in no order. */
  get definitions(): Range[] {
    return (this.cachedDefinitions ??= findDefinitions(this.text, this.language));
  }
}
