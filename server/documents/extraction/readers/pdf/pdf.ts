// PDF files, through pdf.js. Each page gives its lines, and then its annotations and form fields.
import fs from "node:fs/promises";
import path from "node:path";
import {
  getDocument,
  type PDFDocumentProxy,
  type PDFPageProxy,
  VerbosityLevel,
} from "pdfjs-dist/legacy/build/pdf.mjs";
// Sets the global by which pdf.js finds its parser in this thread, rather than starting a worker.
import "pdfjs-dist/legacy/build/pdf.worker.mjs";
import { distPath } from "../../../../platform/entry-path";
import { encrypted, scanned } from "../causes";
import type { Paragraph, TextBuilder } from "../text-builder";
import { markHeadings, readBookmarks } from "./bookmarks";
import { Hyphenation } from "./hyphenation";
import { assembleLines, type Line } from "./lines";
import { joinParagraphs } from "./paragraphs";

/** Gives pdf.js the character maps that the build has put in dist/. */
class BundledCMaps {
  async fetch({ name }: { name: string }): Promise<{ cMapData: Uint8Array; isCompressed: boolean }> {
    const file = path.join(distPath("cmaps"), `${path.basename(name)}.bcmap`);
    return { cMapData: new Uint8Array(await fs.readFile(file)), isCompressed: true };
  }
}

/** The fields of pdf.js's annotations that hold text. */
interface Annotation {
  subtype: string;
  fieldType?: string;
  fieldValue?: string | string[] | null;
  options?: { exportValue: string; displayValue: string }[];
  contentsObj?: { str: string };
}

export async function readPdf(file: Buffer, output: TextBuilder): Promise<void> {
  const task = getDocument({
    // A copy, since pdf.js takes the memory over.
    data: new Uint8Array(file),
    CMapReaderFactory: BundledCMaps,
    isEvalSupported: false,
    useWorkerFetch: false,
    useSystemFonts: false,
    disableFontFace: true,
    verbosity: VerbosityLevel.ERRORS,
  });
  try {
    await readPages(await task.promise, output);
  } catch (error) {
    // It wants a password, or knows no such encryption as that by a certificate.
    throw error instanceof Error && /password|encrypt/i.test(error.message) ? encrypted() : error;
  } finally {
    await task.destroy();
  }
}

async function readPages(document: PDFDocumentProxy, output: TextBuilder): Promise<void> {
  const bookmarks = await readBookmarks(document);
  const pages = new Map<number, { paragraphs: Paragraph[]; remarks: string[] }>();
  let failure: Error | undefined;
  for (let number = 1; number <= document.numPages; number++) {
    try {
      const { lines, remarks } = await readPage(await document.getPage(number));
      pages.set(number, {
        paragraphs: joinParagraphs(lines.length > 0 ? markHeadings(lines, bookmarks.get(number) ?? []) : []),
        remarks,
      });
    } catch (error) {
      // A viewer shows the other pages too.
      failure ??= error as Error;
    }
  }
  const texts = [...pages.values()].flatMap(({ paragraphs }) => paragraphs.map(({ text }) => text));
  const hyphenation = new Hyphenation(texts);
  for (const [page, { paragraphs, remarks }] of pages) {
    output.locate({ page });
    for (const { text, headingLevel } of paragraphs)
      output.addParagraph(hyphenation.mend(text), headingLevel);
    output.addParagraphs(remarks);
  }
  if (output.isEmpty) throw failure ?? scanned();
}

async function readPage(page: PDFPageProxy): Promise<{ lines: Line[]; remarks: string[] }> {
  const { items } = await page.getTextContent();
  const annotations = (await page.getAnnotations()) as Annotation[];
  page.cleanup();
  return {
    lines: assembleLines(items.filter((item) => "str" in item)),
    remarks: annotations.flatMap(readAnnotation),
  };
}

function readAnnotation({ subtype, fieldType, fieldValue, options, contentsObj }: Annotation): string[] {
  if (fieldType === "Tx" || fieldType === "Ch") {
    return [fieldValue ?? []]
      .flat()
      .map((value) => options?.find(({ exportValue }) => exportValue === value)?.displayValue ?? value);
  }
  // A pop-up repeats the note that it belongs to, and a link's text is for screen readers.
  return subtype === "Popup" || subtype === "Link" ? [] : [contentsObj?.str ?? ""];
}
