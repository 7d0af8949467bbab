// How much of what independent readers find in real documents a search finds too, and how fast they are indexed.
// See docs/document-formats.md.
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { importSource } from "../../../scripts/bundling/import-source.mjs";
import { createFolder } from "../../support/scratch.mjs";
import { Server } from "../../support/server.mjs";
import { samplePieces } from "./pieces.mjs";

const MIN_SHARE_FOUND = 0.99;
const READY_SECONDS = 1800;

const { values: options, positionals: folders } = parseArgs({
  options: {
    format: { type: "string", multiple: true },
    pieces: { type: "string", default: "40" },
    misses: { type: "boolean" },
  },
  allowPositionals: true,
});
if (folders.length === 0) {
  console.error("usage: npm run bench:documents -- [--format NAME]… [--pieces COUNT] [--misses] FOLDER…");
  process.exit(2);
}
const { detectDocumentFormat } = await importSource(
  path.resolve(import.meta.dirname, "../../../server/documents/extraction/formats.ts"),
);

function listSources() {
  const files = folders.flatMap((folder) =>
    fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name)),
  );
  const byFormat = new Map();
  for (const file of files.sort()) {
    const format = detectDocumentFormat(file);
    if (format && (options.format?.includes(format) ?? true))
      byFormat.set(format, [...(byFormat.get(format) ?? []), file]);
  }
  return new Map([...byFormat].sort(([left], [right]) => left.localeCompare(right)));
}

/** Indexes one format's files in a folder of their own, under numbers that a glob can name. */
async function measure(format, sources) {
  const [workspace, index] = [createFolder(), createFolder()];
  const files = sources.map((source, at) => ({ source, name: `${at}.${format}` }));
  let server;
  try {
    for (const { source, name } of files) fs.copyFileSync(source, workspace.at(name));
    const samples = samplePieces(
      files.map(({ name }) => workspace.at(name)),
      Number(options.pieces),
    );
    const start = performance.now();
    server = await Server.start({ folders: [workspace.root], indexDir: index.root });
    await server.ready(READY_SECONDS);
    const seconds = (performance.now() - start) / 1000;

    const skipped = await server.request("xun/skipped", {});
    const tally = { sampled: 0, found: 0, located: 0, placed: 0, textBytes: 0 };
    for (const [at, file] of files.entries()) {
      const { pieces = [], error } = samples[at];
      const reason = skipped.find(({ path: name }) => name === file.name)?.reason;
      if (reason) console.error(`Xun skips ${file.source}, with ${pieces.length} pieces: ${reason}`);
      else tally.textBytes += await measureText(server, workspace.uri(file.name));
      if (error) console.error(`The independent reader fails on ${file.source}: ${error}`);
      for (const piece of pieces) await checkPiece(server, file, piece, tally);
    }
    return { ...tally, seconds, bytes: sources.reduce((sum, source) => sum + fs.statSync(source).size, 0) };
  } finally {
    await server?.stop();
    for (const folder of [workspace, index]) folder.dispose();
  }
}

async function measureText(server, uri) {
  return Buffer.byteLength((await server.request("xun/content", { uri })).text);
}

async function checkPiece(server, { source, name }, { text, location }, tally) {
  const { hits } = await server.search(`"${text}"`, { include: [name], related: false, maxLines: 100_000 });
  const isPlaced = hits[0]?.lines.some((line) => isDeepStrictEqual(line.location, location));
  tally.sampled++;
  tally.found += hits.length;
  if (hits.length > 0 && location) tally.located++;
  if (isPlaced) tally.placed++;
  if (options.misses && (hits.length === 0 || (location && !isPlaced)))
    console.error(
      `${hits.length === 0 ? "missed" : "elsewhere"}\t${text}\t${JSON.stringify(location)}\t${source}`,
    );
}

const toPercent = (part, whole) => (whole === 0 ? "" : `${((100 * part) / whole).toFixed(2)}%`);
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

const COLUMNS = [
  "Format",
  "Files",
  "MB",
  "Pieces",
  "Found",
  "At its location",
  "Files/s",
  "MB/s",
  "Text, MB/s",
];
printRow(...COLUMNS);
printRow(...COLUMNS.map(() => "---"));
for (const [format, sources] of listSources()) {
  const { sampled, found, located, placed, seconds, bytes, textBytes } = await measure(format, sources);
  const rates = [
    (sources.length / seconds).toFixed(1),
    ...[bytes, textBytes].map((size) => (size / 1e6 / seconds).toFixed(2)),
  ];
  printRow(
    format,
    sources.length,
    (bytes / 1e6).toFixed(1),
    sampled,
    toPercent(found, sampled),
    toPercent(placed, located),
    ...rates,
  );
  if (!(found / sampled >= MIN_SHARE_FOUND)) process.exitCode = 1;
}
