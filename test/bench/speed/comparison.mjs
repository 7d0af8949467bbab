// First pages against ripgrep and csearch, for either corpus.
import { CODESEARCH_LIMIT_MS, codesearchTime, ripgrepTime } from "./peers/commands.mjs";
import { printTable, time, times, UNITS } from "./report.mjs";
import { median } from "./timing.mjs";

const CAVEAT = `Xun's time is the round trip through the server for a ranked first page (20 files with previews), each query
asked once. ripgrep and csearch scan for all matches. csearch is stopped after ${time(CODESEARCH_LIMIT_MS)}.`;

/** Adds the peers' times to Xun's `rows`, and prints them. */
export async function compareWithPeers(bench, corpus, title, rows) {
  const codesearch = await bench.codesearchIndex(corpus);
  for (const row of rows) {
    row.ripgrepMs = await ripgrepTime(corpus, row);
    row.codesearchMs = await codesearchTime(codesearch, row);
  }
  const header = ["Xun", "ripgrep", "csearch", "ripgrep / Xun"];
  const kinds = [...new Set(rows.map(({ kind }) => kind))];
  const groups = [...kinds.map((kind) => [kind, rows.filter((row) => row.kind === kind)]), ["all", rows]];
  const summary = groups.map(([kind, group]) => [kind, group.length, ...formatCells(group)]);
  printTable(`${title}: median by kind of query`, ["Kind", "Queries", ...header], summary, CAVEAT);
  if (!bench.options.list) return;
  const files = (row) => `${row.totalIsExact ? "" : "about "}${row.total}`;
  const listing = rows.map((row) => [`\`${row.text}\``, files(row), ...formatCells([row])]);
  printTable(`${title}: each query`, ["Query", "Files", ...header], listing);
}

function computeMedians(rows) {
  return ["ms", "ripgrepMs", "codesearchMs"].map((key) => median(rows.map((row) => row[key])));
}

function formatCells(rows) {
  const [xun, ripgrep, codesearch] = computeMedians(rows);
  return [time(xun), time(ripgrep), time(codesearch), times(ripgrep / xun)];
}

/** The median of `rows` against ripgrep's, as a figure for the report. */
export function speedup(rows, remark) {
  const [xun, ripgrep] = computeMedians(rows);
  const which = rows.length === 1 ? `\`${rows[0].text}\`` : `${rows.length} queries`;
  return {
    value: ripgrep / xun,
    unit: UNITS.faster,
    detail: `${which}: ${time(xun)} against ${time(ripgrep)}${remark ? `; ${remark}` : ""}`,
  };
}
