// A PDF's headings: the lines that its bookmarks lead to.
import type { PDFDocumentProxy } from "pdfjs-dist/legacy/build/pdf.mjs";
import type { RefProxy } from "pdfjs-dist/types/src/display/api";
import type { Line } from "./lines";

interface Bookmark {
  title: string;
  level: number;
  /** As a horizontal line's, if the bookmark names a height. */
  baseline: number | undefined;
}

interface OutlineItem {
  title: string;
  dest: string | unknown[] | null;
  items: OutlineItem[];
}

/** Where each kind of destination has its height, after the page and the kind. */
const HEIGHT_INDEX = new Map([
  ["XYZ", 1],
  ["FitH", 0],
  ["FitBH", 0],
  ["FitR", 3],
]);
const MAX_TITLE_LINES = 3;
/** On the page a title may follow a number that its bookmark lacks, such as "Chapter 12". */
const MAX_NUMBER_LENGTH = 12;

/** By page, from 1. */
export async function readBookmarks(document: PDFDocumentProxy): Promise<Map<number, Bookmark[]>> {
  const byPage = new Map<number, Bookmark[]>();
  const addAll = async (items: OutlineItem[], level: number): Promise<void> => {
    for (const item of items) {
      // A bookmark that leads nowhere costs only its heading.
      const target = await resolveTarget(document, item).catch(() => undefined);
      if (target && item.title.trim() !== "") {
        const bookmarks = byPage.get(target.page) ?? [];
        bookmarks.push({ title: item.title, level, baseline: target.baseline });
        byPage.set(target.page, bookmarks);
      }
      await addAll(item.items, level + 1);
    }
  };
  const outline = (await document.getOutline()) as OutlineItem[] | null;
  await addAll(outline ?? [], 1);
  return byPage;
}

async function resolveTarget(
  document: PDFDocumentProxy,
  { dest }: OutlineItem,
): Promise<{ page: number; baseline: number | undefined } | undefined> {
  const destination = typeof dest === "string" ? await document.getDestination(dest) : dest;
  if (!destination) return undefined;
  const [page, kind, ...coordinates] = destination as [RefProxy | number, { name: string }, ...unknown[]];
  const height = coordinates[HEIGHT_INDEX.get(kind.name) ?? -1];
  return {
    page: (typeof page === "number" ? page : await document.getPageIndex(page)) + 1,
    baseline: typeof height === "number" ? -height : undefined,
  };
}

/** Makes a heading of the lines that spell each title. A title that the page does not spell is put in as a line. */
export function markHeadings(pageLines: Line[], bookmarks: Bookmark[]): Line[] {
  const lines = [...pageLines];
  const keys = bookmarks.length > 0 ? lines.map(({ text }) => toKey(text)) : [];
  for (const bookmark of bookmarks) {
    const { at, count } = findTitle(lines, keys, bookmark) ?? {
      at: findLineBelow(lines, bookmark),
      count: 0,
    };
    const spelled = lines.slice(at, at + count).map(({ text }) => text);
    const text = count > 0 ? spelled.join("\n") : bookmark.title;
    lines.splice(at, count, { ...lines[Math.min(at, lines.length - 1)], text, headingLevel: bookmark.level });
    keys.splice(at, count, "\n");
  }
  return lines;
}

/** Typesetting changes spaces, quotation marks and dashes. */
const toKey = (text: string): string =>
  text
    .normalize("NFKC")
    .replace(/[\s\p{P}]/gu, "")
    .toLowerCase();

/** A running head may spell the title too, so the nearest to the destination wins, or else the largest. */
function findTitle(
  lines: Line[],
  keys: string[],
  { title, baseline }: Bookmark,
): { at: number; count: number } | undefined {
  const wanted = toKey(title);
  let best: { at: number; count: number; distance: number } | undefined;
  for (const [at, line] of lines.entries()) {
    for (let count = 1; count <= MAX_TITLE_LINES; count++) {
      const key = keys.slice(at, at + count).join("");
      const numberLength = key.length - wanted.length;
      if (!key.endsWith(wanted) || key.includes("\n")) continue;
      if (numberLength > MAX_NUMBER_LENGTH || numberLength >= keys[at].length) continue;
      const distance = baseline === undefined ? -line.size : Math.abs(line.baseline - baseline);
      if (!best || distance < best.distance) best = { at, count, distance };
    }
  }
  return best;
}

function findLineBelow(lines: Line[], { baseline = -Infinity }: Bookmark): number {
  const at = lines.findIndex((line) => !line.headingLevel && line.baseline >= baseline);
  return at < 0 ? lines.length : at;
}
