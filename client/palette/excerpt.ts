// An editor cannot scroll past the top of its file, so the first lines never come out from under the palette. Those
// are previewed in an excerpt: a read-only copy of the file's start, below enough blank rows. It has the results
// document's language, whose rows carry their own line numbers.

import { createHash } from "node:crypto";
import { type Disposable, languages, type Position, Range, type TextDocument, Uri, workspace } from "vscode";
import type { Hit } from "../../shared/search";
import { findViewedEncoding } from "../documents/view-uri";
import type { HitTarget } from "../editors/open-hit";
import { formatPathRow } from "../listing/body";
import { EDITOR_NUMBER_WIDTH, LineLabels } from "../listing/listing";
import { RESULTS_LANGUAGE } from "../listing/results-files";
import { LOCAL_WORDING } from "../search/labels";

const SCHEME = "xun-preview";
const MAX_LINES = 100;

export class Excerpt {
  readonly text: string;
  /** The row of the file's first line. */
  private readonly firstRow: number;
  private readonly labels: LineLabels;
  private readonly lineCount: number;
  private readonly garbled?: true;

  /** `lowering` is the least number of rows above the file's first line. */
  constructor(
    private readonly hit: Hit,
    file: TextDocument,
    lowering: number,
  ) {
    const lineCount = (this.lineCount = Math.min(file.lineCount, MAX_LINES));
    const labels = (this.labels = new LineLabels(hit, lineCount - 1, EDITOR_NUMBER_WIDTH, LOCAL_WORDING));
    const lines = Array.from(
      { length: lineCount },
      (_, line) => labels.format(line) + file.lineAt(line).text,
    );
    const ending = lineCount < file.lineCount ? [`  … +${file.lineCount - lineCount}`] : [];
    if (findViewedEncoding(file.uri)) this.garbled = true;
    this.firstRow = Math.max(1, lowering);
    this.text = "\n".repeat(this.firstRow - 1) + [formatPathRow(hit), ...lines, ...ending].join("\n");
  }

  /** Where these ranges of the file are in the excerpt. Those past its end are left out. */
  placeRanges(ranges: Range[]): Range[] {
    const place = (position: Position): Position =>
      position.translate(this.firstRow, this.labels.format(position.line).length);
    return ranges
      .filter(({ start }) => start.line < this.lineCount)
      .map(({ start, end }) => new Range(place(start), place(end)));
  }

  /** The place in the file that is nearest to a position in the excerpt. */
  locate({ line: row, character }: Position): HitTarget {
    const { uri, encoding, document } = this.hit;
    const line = Math.min(Math.max(0, row - this.firstRow), this.lineCount - 1);
    const column =
      line === row - this.firstRow ? Math.max(0, character - this.labels.format(line).length) : 0;
    return { uri, encoding, document, garbled: this.garbled, line, start: column, end: column };
  }
}

/** Serves the excerpts of one palette as documents. */
export class ExcerptDocuments implements Disposable {
  private readonly byHash = new Map<string, Excerpt>();
  private readonly provider = workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: (uri) => this.find(uri)?.text,
  });

  async open(excerpt: Excerpt, file: Uri): Promise<TextDocument> {
    // VS Code keeps a document for a while after its tab has closed, so another text needs another URI.
    const hash = createHash("sha256").update(excerpt.text).digest("base64url");
    this.byHash.set(hash, excerpt);
    // The file's path gives the tab its name and icon.
    const document = await workspace.openTextDocument(
      Uri.from({ scheme: SCHEME, path: file.path, query: hash }),
    );
    return languages.setTextDocumentLanguage(document, RESULTS_LANGUAGE);
  }

  find({ scheme, query }: Uri): Excerpt | undefined {
    return scheme === SCHEME ? this.byHash.get(query) : undefined;
  }

  dispose(): void {
    this.provider.dispose();
  }
}
