// Counting and listing every match, against ripgrep doing the same. Each figure is a median of three, taken in turns.
import fs from "node:fs";
import path from "node:path";
import { runRipgrep } from "../peers/commands.mjs";
import { CODE_QUERIES } from "../queries.mjs";
import { LINUX, printTable, time, times, UNITS } from "../report.mjs";
import { inTurns, median, percentile, repeated, timed } from "../timing.mjs";
import { runXunSearch, timeQueriesDuring, untilAtRest, withReadyServer } from "../xun.mjs";

const COUNTED = ["kfree", "static"];
// From a handful of lines to over a million.
const STREAMED = [
  "tcp_fastopen_cookie_gen",
  "内存屏障",
  "kmalloc",
  "spin_lock_irqsave",
  "return -ENOMEM;",
  "return",
];
/** The index can rule out no file for these. */
const PATTERNS = [String.raw`[a-z]{4}\d{4}[a-z]{4}`, String.raw`\w{60}`];
const TYPED = CODE_QUERIES.filter(({ kind }) => kind === "as typed");
const EVERY_LINE = { mode: "literal", limit: 100_000, maxLines: 1_000_000 };

export async function everyMatch(bench) {
  const corpus = bench.code();
  const { indexDir } = await bench.index(corpus);
  // Both tools write to files, so that neither can tell that nobody reads, and their answers can be compared.
  const [xunOutput, ripgrepOutput] = ["xun", "rg"].map((name) => path.join(bench.newFolder(), name));
  const ripgrep = (query, flag) => runRipgrep(corpus, query, [flag], { output: ripgrepOutput });
  const job = { bench, corpus, indexDir, xunOutput, ripgrepOutput, ripgrep };

  await withReadyServer(corpus, indexDir, async (server) => {
    await untilAtRest(server);
    for (const text of COUNTED) await compareCount(job, server, text);
    await compareStreams(job, server);
    await typeDuring(bench, server, "a count of `static`", () => count(server, "static"));
    await typeDuring(bench, server, "a listing of `return`", () => stream(server, "return"));
  });
  await compareCommand(job, "--vimgrep", { text: "return" });
  for (const text of PATTERNS) await compareCommand(job, "-l", { text, regex: true });
}

async function count(server, query) {
  const answer = await server.request("xun/count", { query });
  if (!answer.complete) throw new Error(`The count of ${query} is incomplete.`);
  return answer;
}

async function stream(server, text) {
  const start = performance.now();
  const seen = { files: 0, lines: 0 };
  await server.stream(text, EVERY_LINE, (hits) => {
    seen.firstMs ??= performance.now() - start;
    seen.files += hits.length;
    for (const { lines } of hits) seen.lines += lines.length;
  });
  return seen;
}

async function compareCount({ bench, ripgrep, ripgrepOutput }, server, text) {
  const [xun, peer] = await inTurns(
    () => timed(() => count(server, text)),
    () => ripgrep({ text }, "-c"),
  );
  const rows = fs.readFileSync(ripgrepOutput, "utf8").split("\n").slice(0, -1);
  const lines = rows.reduce((sum, row) => sum + Number(row.split(":").at(-1)), 0);
  const found = describeAnswers(
    `${xun.value.lines} lines in ${xun.value.files} files`,
    `${lines} lines in ${rows.length} files`,
  );
  reportRatio(bench, `\`xun/count\` of \`${text}\`, against \`rg -c\``, xun, peer, found);
}

async function compareStreams({ ripgrep, ripgrepOutput }, server) {
  const rows = [];
  for (const text of STREAMED) {
    const [xun, peer] = await inTurns(
      () => timed(() => stream(server, text)),
      () => ripgrep({ text }, "-n"),
    );
    const { files, lines, firstMs } = xun.value;
    const figures = [files > 0 ? time(firstMs) : "", time(xun.ms), time(peer.ms), times(xun.ms / peer.ms)];
    rows.push([`\`${text}\``, files, describeAnswers(lines, countLines(ripgrepOutput)), ...figures]);
  }
  const header = ["Query", "Files", "Lines", "Xun, first hits", "Xun, all lines", "ripgrep", "Xun / ripgrep"];
  const remark = "Xun's times include ranking, and writing and parsing the JSON. ripgrep writes to a file.";
  printTable("Linux tree: all lines, streamed through the server", header, rows, remark);
}

async function typeDuring(bench, server, what, work) {
  const samples = (await repeated(() => timeQueriesDuring(server, TYPED, work()))).flat();
  bench.report.figure(LINUX, `First page while typing, during ${what}`, {
    value: median(samples),
    unit: UNITS.time,
    detail: `median of ${samples.length} queries; 95th percentile ${time(percentile(samples, 95))}, worst ${time(Math.max(...samples))}`,
  });
}

async function compareCommand({ bench, corpus, indexDir, xunOutput, ripgrepOutput, ripgrep }, flag, query) {
  const args = [flag, ...(query.regex ? ["--regex"] : []), query.text];
  const [xun, peer] = await inTurns(
    () => runXunSearch(corpus, indexDir, args, { output: xunOutput }),
    () => ripgrep(query, flag),
  );
  const found = describeAnswers(
    ...[xunOutput, ripgrepOutput].map((file) => `${countLines(file)} lines printed`),
  );
  reportRatio(bench, `\`xun search ${args.join(" ")}\`, against \`rg ${flag}\``, xun, peer, found);
}

function reportRatio(bench, name, xun, peer, found) {
  const detail = `${time(xun.ms)} against ${time(peer.ms)}; ${found}`;
  bench.report.figure(LINUX, name, { value: xun.ms / peer.ms, unit: UNITS.ratio, detail });
}

/** The two may differ a little: Xun folds more, decodes legacy encodings, and has its own test for a binary file. */
function describeAnswers(xun, ripgrep) {
  return xun === ripgrep ? `${xun}, as ripgrep` : `${xun}, but ripgrep ${ripgrep}`;
}

function countLines(file) {
  const bytes = fs.readFileSync(file);
  let lines = 0;
  for (let at = -1; (at = bytes.indexOf(0x0a, at + 1)) >= 0;) lines++;
  return lines;
}
