// The results tree as plain data: hits arranged into rows by file, folder or heading.

import path from "node:path";
import type { KeyedLine, VisibleHit } from "../search/results";

export type Grouping = "file" | "folder" | "heading";

type RowContent =
  | { kind: "related" }
  | { kind: "folder"; folder: string }
  | { kind: "file"; hit: VisibleHit; folder: string }
  | { kind: "heading"; breadcrumb: string }
  | { kind: "line"; hit: VisibleHit; line: KeyedLine }
  | { kind: "moreLines"; hit: VisibleHit }
  | { kind: "moreFiles" };

/** VS Code tracks selection and expansion by `id`, so a row's id is stable across refreshes of the same search. */
export type Row = RowContent & { id: string; children: Row[] };

interface RowOptions {
  searchId: number;
  grouping: Grouping;
  hasMore: boolean;
  /** Whether related hits get a group of their own. False for Find Similar, where all hits are related. */
  separatesRelated: boolean;
  formatPath: (hit: VisibleHit) => string;
  hasMoreLines: (hit: VisibleHit) => boolean;
}

/** Groups are ordered by their best hit. */
export function buildRows(hits: VisibleHit[], options: RowOptions): Row[] {
  const row = (name: string, content: RowContent, children: Row[] = []): Row => ({
    ...content,
    id: `${options.searchId} ${content.kind} ${name}`,
    children,
  });
  const getFolder = (hit: VisibleHit): string => path.posix.dirname(options.formatPath(hit));

  function buildLineRows(hit: VisibleHit): Row[] {
    const lineRow = (line: KeyedLine): Row => row(`${hit.uri} ${line.key}`, { kind: "line", hit, line });
    const getBreadcrumb = (line: KeyedLine): string =>
      (options.grouping === "heading" && line.headings?.join(" › ")) || "";
    const rows = groupBy(hit.lines, getBreadcrumb).flatMap(([breadcrumb, lines]) =>
      breadcrumb
        ? [row(`${hit.uri} ${breadcrumb}`, { kind: "heading", breadcrumb }, lines.map(lineRow))]
        : lines.map(lineRow),
    );
    return options.hasMoreLines(hit) ? [...rows, row(hit.uri, { kind: "moreLines", hit })] : rows;
  }

  function buildSection(name: string, sectionHits: VisibleHit[]): Row[] {
    const fileRow = (hit: VisibleHit, folder: string): Row =>
      row(hit.uri, { kind: "file", hit, folder }, buildLineRows(hit));
    if (options.grouping !== "folder") return sectionHits.map((hit) => fileRow(hit, getFolder(hit)));
    return groupBy(sectionHits, getFolder).flatMap(([folder, files]) => {
      const rows = files.map((hit) => fileRow(hit, "."));
      return folder === "." ? rows : [row(`${name} ${folder}`, { kind: "folder", folder }, rows)];
    });
  }

  const isInRelatedGroup = (hit: VisibleHit): boolean => options.separatesRelated && hit.kind === "related";
  const related = buildSection("related", hits.filter(isInRelatedGroup));
  return [
    ...buildSection(
      "exact",
      hits.filter((hit) => !isInRelatedGroup(hit)),
    ),
    ...(related.length > 0 ? [row("", { kind: "related" }, related)] : []),
    ...(options.hasMore ? [row(String(hits.length), { kind: "moreFiles" })] : []),
  ];
}

/** The rows and all their descendants, from top to bottom. */
export function flatten(rows: Row[]): Row[] {
  return rows.flatMap((row) => [row, ...flatten(row.children)]);
}

/** The hits under a row, each with only the lines that the row covers. */
export function collectHits(row: Row): VisibleHit[] {
  if (row.kind === "file") return [row.hit];
  if (row.kind === "line") return [{ ...row.hit, lines: [row.line], lineCount: 1 }];
  const hits = row.children.flatMap(collectHits);
  if (row.kind !== "heading") return hits;
  return [{ ...hits[0], lines: hits.flatMap(({ lines }) => lines), lineCount: hits.length }];
}

function groupBy<Item>(items: Item[], getKey: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = getKey(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}
