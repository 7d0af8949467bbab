import path from "node:path";
import type { KeptHit, KeyedLine } from "../search/dismissals";

export type Grouping = "file" | "folder" | "heading";

type Content =
  | { kind: "related" }
  | { kind: "folder"; folder: string }
  | { kind: "file"; hit: KeptHit; folder: string }
  | { kind: "heading"; trail: string }
  | { kind: "line"; hit: KeptHit; line: KeyedLine }
  | { kind: "moreLines"; hit: KeptHit }
  | { kind: "moreFiles" };

/** The editor keeps selection and expansion by `id`, so a row keeps its id for as long as its search lasts. */
export type Row = Content & { id: string; children: Row[] };

interface Layout {
  searchId: number;
  grouping: Grouping;
  hasMore: boolean;
  /** Related hits go in a group of their own, except where all are related by design. */
  separatesRelated: boolean;
  pathOf: (hit: KeptHit) => string;
  canUnfold: (hit: KeptHit) => boolean;
}

/** Groups stand in the order of their best hits. */
export function buildRows(hits: KeptHit[], layout: Layout): Row[] {
  const row = (name: string, content: Content, children: Row[] = []): Row => ({
    ...content,
    id: `${layout.searchId} ${content.kind} ${name}`,
    children,
  });
  const folderOf = (hit: KeptHit): string => path.posix.dirname(layout.pathOf(hit));

  function linesOf(hit: KeptHit): Row[] {
    const lineRow = (line: KeyedLine): Row => row(`${hit.uri} ${line.key}`, { kind: "line", hit, line });
    const trailOf = (line: KeyedLine): string =>
      (layout.grouping === "heading" && line.headings?.join(" › ")) || "";
    const rows = groupBy(hit.lines, trailOf).flatMap(([trail, lines]) =>
      trail
        ? [row(`${hit.uri} ${trail}`, { kind: "heading", trail }, lines.map(lineRow))]
        : lines.map(lineRow),
    );
    return layout.canUnfold(hit) ? [...rows, row(hit.uri, { kind: "moreLines", hit })] : rows;
  }

  function section(name: string, members: KeptHit[]): Row[] {
    const fileRow = (hit: KeptHit, folder: string): Row =>
      row(hit.uri, { kind: "file", hit, folder }, linesOf(hit));
    if (layout.grouping !== "folder") return members.map((hit) => fileRow(hit, folderOf(hit)));
    return groupBy(members, folderOf).flatMap(([folder, files]) => {
      const rows = files.map((hit) => fileRow(hit, "."));
      return folder === "." ? rows : [row(`${name} ${folder}`, { kind: "folder", folder }, rows)];
    });
  }

  const isApart = (hit: KeptHit): boolean => layout.separatesRelated && hit.kind === "related";
  const related = section("related", hits.filter(isApart));
  return [
    ...section(
      "exact",
      hits.filter((hit) => !isApart(hit)),
    ),
    ...(related.length > 0 ? [row("", { kind: "related" }, related)] : []),
    ...(layout.hasMore ? [row(String(hits.length), { kind: "moreFiles" })] : []),
  ];
}

/** The rows and all beneath them, from top to bottom. */
export function flatten(rows: Row[]): Row[] {
  return rows.flatMap((row) => [row, ...flatten(row.children)]);
}

/** The hits under a row, with just the lines that it covers. */
export function hitsUnder(row: Row): KeptHit[] {
  if (row.kind === "file") return [row.hit];
  if (row.kind === "line") return [{ ...row.hit, lines: [row.line], lineCount: 1 }];
  const hits = row.children.flatMap(hitsUnder);
  if (row.kind !== "heading") return hits;
  return [{ ...hits[0], lines: hits.flatMap(({ lines }) => lines), lineCount: hits.length }];
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}
