// The results tree as plain data: hits arranged into rows by file, folder, heading or definition.

import path from "node:path";
import { findBestLine, formatTrail } from "../../shared/hit-lines";
import type { KeyedLine, VisibleHit } from "../search/results";

export type Grouping = "file" | "folder" | "heading" | "definition";

type RowContent =
  | { kind: "related" }
  | { kind: "folder"; folder: string }
  | { kind: "file"; hit: VisibleHit; folder: string }
  | { kind: "heading" | "definition"; trail: string }
  | { kind: "line"; hit: VisibleHit; line: KeyedLine; isUnderDefinition: boolean }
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
    const { grouping } = options;
    const isUnderDefinition = grouping === "definition";
    const lineRow = (line: KeyedLine): Row =>
      row(`${hit.uri} ${line.key}`, { kind: "line", hit, line, isUnderDefinition });
    const rows =
      grouping === "heading" || grouping === "definition"
        ? groupByTrail(hit.lines, grouping).map(([trail, lines]) =>
            typeof trail === "string"
              ? row(`${hit.uri} ${trail}`, { kind: grouping, trail }, lines.map(lineRow))
              : lineRow(trail),
          )
        : hit.lines.map(lineRow);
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
  if (row.kind !== "heading" && row.kind !== "definition") return hits;
  return [{ ...hits[0], lines: hits.flatMap(({ lines }) => lines), lineCount: hits.length }];
}

/** The row that opening `row` leads to: the best line under it, or the row of a file that shows no lines. */
export function findBestRow(row: Row): Row | undefined {
  const hit = collectHits(row).at(0);
  if (!hit) return undefined;
  const best = findBestLine(hit);
  return flatten([row]).find((under) =>
    best ? under.kind === "line" && under.line === best : under.kind === "file",
  );
}

/** A line with no trail is its own key, so that it keeps its place between the groups. */
function groupByTrail(
  lines: KeyedLine[],
  kind: "heading" | "definition",
): [string | KeyedLine, KeyedLine[]][] {
  return groupBy(lines, (line) => formatTrail(kind === "heading" ? line.headings : line.symbols) || line);
}

function groupBy<Item, Key>(items: Item[], getKey: (item: Item) => Key): [Key, Item[]][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = getKey(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}
