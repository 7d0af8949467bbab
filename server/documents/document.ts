import { isNotebookPath } from "../../shared/notebook-json";
import type { HitLocation } from "../../shared/search";
import { CodeUnits } from "../kernels/code-units";
import { isAscii } from "../text/tokens";
import type { EditorView } from "./encoding/editor-view";
import { type ExtractedFormat, toInnerPath } from "./extraction/detection";
import type { Layout } from "./extraction/layout";
import { detectFileKind, type FileKind } from "./file-kind";
import { detectLanguage } from "./languages";
import { Notebook } from "./notebook";
import { CodeOutline } from "./outline/code-outline";
import { type Heading, findHeadings, hasHeadings } from "./outline/headings";
import { getConventions } from "./reading/conventions";
import { buildReading, type Reading } from "./reading/reading";

interface Fields {
  path: string;
  encoding: string;
  doubtful?: boolean;
  mixed?: boolean;
  editorView?: EditorView;
  /** The text; or its code units, which become a string only if one is asked for. */
  content: string | Buffer | Uint16Array;
  layout?: Layout;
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
  /** Some of the file's bytes are in another encoding, or are stray bytes in UTF-8. */
  readonly mixed: boolean;
  /** Set if an editor that opens the file in `encoding` does not show all of this text. */
  readonly editorView?: EditorView;
  /** Set if the text was extracted from the file, as from a PDF. */
  readonly layout?: Layout;
  private cachedText?: string;
  private cachedUnits?: CodeUnits;
  private cachedLanguage?: string;
  private cachedKind?: FileKind;
  private cachedHeadings?: Heading[];
  private cachedOutline?: CodeOutline;
  private cachedReading?: Reading | null;
  private parsed?: { notebook?: Notebook };

  constructor({ path, encoding, doubtful = false, mixed = false, editorView, content, layout }: Fields) {
    this.path = path;
    this.encoding = encoding;
    this.doubtful = doubtful;
    this.mixed = mixed;
    this.editorView = editorView;
    this.layout = layout;
    if (typeof content === "string") this.cachedText = content;
    else this.cachedUnits = new CodeUnits(content);
  }

  /** Without a byte-order mark. Every offset in a document refers to this string; lines.ts gives its line and column. */
  get text(): string {
    return (this.cachedText ??= this.units.toString());
  }

  /** The text in the form that is scanned. For an ASCII file, that is the very bytes that were read. */
  get units(): CodeUnits {
    if (this.cachedUnits) return this.cachedUnits;
    const { text } = this;
    return (this.cachedUnits = isAscii(text)
      ? new CodeUnits(Buffer.from(text, "latin1"))
      : CodeUnits.fromString(text));
  }

  /** Set for an ASCII file, which needs no folding before it is indexed. */
  get asciiBytes(): Buffer | undefined {
    const array = this.cachedUnits?.array;
    return array instanceof Uint16Array ? undefined : array;
  }

  /** "pdf", "docx" and so on for an extracted text. */
  get format(): ExtractedFormat | undefined {
    return this.layout?.format;
  }

  get language(): string {
    return (this.cachedLanguage ??= detectLanguage(this.path));
  }

  get kind(): FileKind {
    return (this.cachedKind ??= detectFileKind(toInnerPath(this.path), this.cachedText ?? this.units));
  }

  /** Whether this kind of file can have headings. */
  get hasHeadings(): boolean {
    return this.layout?.headings !== undefined || hasHeadings(this.language);
  }

  /** In file order. */
  get headings(): Heading[] {
    if (this.cachedHeadings) return this.cachedHeadings;
    const { language } = this;
    return (this.cachedHeadings =
      this.layout?.headings ??
      this.notebook?.findHeadings() ??
      (hasHeadings(language) ? findHeadings(this.text, language) : []));
  }

  /** A language that is not source code has one region of code, and no symbols. */
  get outline(): CodeOutline {
    return (this.cachedOutline ??= new CodeOutline(this.units, this.language, this.path));
  }

  get notebook(): Notebook | undefined {
    if (!isNotebookPath(this.path)) return undefined;
    return (this.parsed ??= { notebook: Notebook.parse(this.text) }).notebook;
  }

  /** What an index takes its terms from. Its offsets are not this document's. */
  withoutImages(): Document {
    const { path, encoding, notebook } = this;
    return notebook?.images.length
      ? new Document({ path, encoding, content: notebook.removeImages() })
      : this;
  }

  /** The text as a reader sees it, if that differs from how it is written. */
  get reading(): Reading | undefined {
    if (this.cachedReading === undefined)
      this.cachedReading = buildReading(this.units, getConventions(this.language, this.format)) ?? null;
    return this.cachedReading ?? undefined;
  }

  /** Spares the search for a reading, where the index has found none. */
  ruleOutReading(): void {
    this.cachedReading = null;
  }

  /** The page, slide or cell that an offset is in. */
  locate(offset: number): HitLocation | undefined {
    return (this.layout ?? this.notebook)?.locate(offset);
  }
}
