// The results tree as plain data: hits arranged into rows by file, folder, heading or definition.

import path from "node:path";
import { findBestLine, formatTrail } from "../../shared/hit-lines";
import type { Hit, HitLine } from "../../shared/search";
import { isLoose } from "../search/fetching";
import { groupBy } from "../search/group-by";
import type { RowIds } from "./row-ids";

export type Grouping = "file" | "folder" | "heading" | "definition";

type RowContent =
  | { kind: "respelled" }
  /** `isAside`: there are better hits, so the group starts collapsed and Next Hit stays out of it. */
  | { kind: "related"; isAside: boolean; files: number }
  | { kind: "folder"; folder: string }
  | { kind: "file"; hit: Hit; folder: string }
  | { kind: "heading" | "definition"; trail: string }
  | { kind: "line"; hit: Hit; line: HitLine }
  /** Holds the place of a file that has left a large tree, until that is drawn anew. */
  | { kind: "removed"; name: string }
  | { kind: "moreFiles" };

export type Row = RowContent & { id: string; children: Row[]; parent?: Row };

interface RowOptions {
  ids: RowIds;
  grouping: Grouping;
  hasMore: boolean;
  /** Whether the search has had better hits than loose ones. */
  hadFirmHits: boolean;
  /** Whether related hits get groups of their own. False for Find Similar, where all hits are related. */
  separatesRelated: boolean;
  formatPath: (hit: Hit) => string;
  /** The hit with its dismissed lines too. */
  getWholeHit: (hit: Hit) => Hit;
}

/** Groups are ordered by their best hit. */
export function buildRows(hits: Hit[], options: RowOptions): Row[] {
  const { ids, grouping } = options;
  function row(name: string, content: RowContent, children: Row[] = []): Row {
    const parent: Row = { ...content, id: ids.forName(`${content.kind} ${name}`), children };
    for (const child of children) child.parent = parent;
    return parent;
  }
  const getFolder = (hit: Hit): string => path.posix.dirname(options.formatPath(hit));

  function buildLineRows(hit: Hit): Row[] {
    const lineIds = ids.forLines(options.getWholeHit(hit));
    const lineRow = (line: HitLine): Row => ({
      kind: "line",
      hit,
      line,
      id: lineIds.get(line) ?? "",
      children: [],
    });
    if (grouping !== "heading" && grouping !== "definition") return hit.lines.map(lineRow);
    return groupByTrail(hit.lines, grouping).map(([trail, lines]) =>
      typeof trail === "string"
        ? row(`${hit.uri} ${trail}`, { kind: grouping, trail }, lines.map(lineRow))
        : lineRow(trail),
    );
  }

  function buildSection(name: string, sectionHits: Hit[]): Row[] {
    const fileRow = (hit: Hit, folder: string): Row =>
      row(hit.uri, { kind: "file", hit, folder }, buildLineRows(hit));
    if (grouping !== "folder") return sectionHits.map((hit) => fileRow(hit, getFolder(hit)));
    return [...groupBy(sectionHits, getFolder)].flatMap(([folder, files]) => {
      const rows = files.map((hit) => fileRow(hit, "."));
      return folder === "." ? rows : [row(`${name} ${folder}`, { kind: "folder", folder }, rows)];
    });
  }

  const more = options.hasMore ? [row(String(hits.length), { kind: "moreFiles" })] : [];
  if (!options.separatesRelated) return [...buildSection("exact", hits), ...more];
  const exact = hits.filter(({ kind }) => kind === "exact");
  const respelled = hits.filter((hit) => hit.respelled);
  const loose = hits.filter(isLoose);
  const isAside = options.hadFirmHits;
  const related = [...buildSection("related", loose), ...more];
  return [
    ...buildSection("exact", exact),
    ...(respelled.length > 0 ? [row("", { kind: "respelled" }, buildSection("respelled", respelled))] : []),
    ...(related.length > 0
      ? [row(String(isAside), { kind: "related", isAside, files: loose.length }, related)]
      : []),
  ];
}

/** The rows and all their descendants, from top to bottom. */
export function flatten(rows: Row[], into: Row[] = []): Row[] {
  for (const row of rows) {
    into.push(row);
    flatten(row.children, into);
  }
  return into;
}

/** The row's ancestors, innermost first. */
export function listAncestors({ parent }: Row): Row[] {
  return parent ? [parent, ...listAncestors(parent)] : [];
}

export function isAside(row: Row): boolean {
  return [row, ...listAncestors(row)].some((group) => group.kind === "related" && group.isAside);
}

/** Whether the row stands for some lines of a file, and not for whole files. */
export function isPartOfFile({ kind }: Row): boolean {
  return kind === "line" || kind === "heading" || kind === "definition";
}

/** The hits under a row, each with only the lines that the row covers. */
export function collectHits(row: Row): Hit[] {
  if (row.kind === "file") return [row.hit];
  if (row.kind === "line") return [{ ...row.hit, lines: [row.line], lineCount: 1 }];
  const hits = row.children.flatMap(collectHits);
  if (!isPartOfFile(row)) return hits;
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
function groupByTrail(lines: HitLine[], kind: "heading" | "definition"): [string | HitLine, HitLine[]][] {
  return [
    ...groupBy(lines, (line) => formatTrail(kind === "heading" ? line.headings : line.symbols) || line),
  ];
}
