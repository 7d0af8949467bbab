// The outline's precision and recall by language, against tree-sitter and Universal Ctags. See docs/outline.md.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { importSource } from "../../../scripts/bundling/import-source.mjs";
import { LANGUAGES } from "./languages.mjs";
import { CODE, COMMENT, loadTreeSitter, runCtags, STRING, UNREAD } from "./oracles.mjs";

const MAX_FILE_BYTES = 200_000;
const TIMED_UNITS = 10e6;
const REGIONS = { code: CODE, comment: COMMENT, string: STRING };

const { values: options, positionals: folders } = parseArgs({
  options: {
    language: { type: "string", multiple: true },
    files: { type: "string", default: "400" },
    misses: { type: "boolean" },
  },
  allowPositionals: true,
});
if (folders.length === 0) {
  console.error("usage: npm run bench:outline -- [--language ID]… [--files COUNT] [--misses] FOLDER…");
  process.exit(2);
}
const SOURCES = path.resolve(import.meta.dirname, "../../../server/documents");
const { Document } = await importSource(path.join(SOURCES, "document.ts"));
const { CodeOutline, isDefinition } = await importSource(path.join(SOURCES, "outline/code-outline.ts"));

class Tally {
  both = 0;
  ours = 0;
  theirs = 0;

  add(isOurs, isTheirs) {
    this.ours += Number(isOurs);
    this.theirs += Number(isTheirs);
    this.both += Number(isOurs && isTheirs);
  }

  toString() {
    return this.theirs === 0 ? "" : `${share(this.both, this.ours)} / ${share(this.both, this.theirs)}`;
  }
}

/** Rounded down, so that 100.0 means all. */
const share = (part, whole) => (whole === 0 ? "" : (Math.floor((1000 * part) / whole) / 10).toFixed(1));

function listDocuments() {
  const byLanguage = new Map();
  for (const folder of folders) {
    const entries = fs.readdirSync(folder, { recursive: true }).sort();
    // A header is read as the language of the sources beside it.
    const count = (pattern) => entries.filter((entry) => pattern.test(entry)).length;
    const headers =
      count(/\.m$/) > count(/\.c$/) ? "objective-c" : count(/\.(cc|cpp)$/) > count(/\.c$/) ? "cpp" : "c";
    for (const entry of entries) {
      const file = path.resolve(folder, entry);
      const stats = fs.lstatSync(file);
      if (!stats.isFile() || stats.size > MAX_FILE_BYTES || /(^|[\\/])(\.git|node_modules)[\\/]/.test(entry))
        continue;
      const content = fs.readFileSync(file, "utf8").replace(/^\ufeff/, "");
      const document = new Document({ path: file.replaceAll("\\", "/"), encoding: "utf8", content });
      const id = { ".tsx": "tsx", ".h": headers }[path.extname(file)] ?? document.language;
      if (!(id in LANGUAGES) || file.endsWith(".Rd") || /^.{500}/m.test(content)) continue;
      if (!byLanguage.has(id)) byLanguage.set(id, []);
      byLanguage.get(id).push(document);
    }
  }
  return byLanguage;
}

function sampleEvenly(items, count) {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, index) => items[Math.floor((index * items.length) / count)]);
}

function listLines(text) {
  const lines = new Int32Array(text.length + 1);
  for (let at = 0, line = 1; at <= text.length; line += Number(text[at++] === "\n")) lines[at] = line;
  return lines;
}

function reportMiss(what, { path: file, text }, line, name = "") {
  if (options.misses)
    console.log(`${what} ${name}\t${file}:${line}\t${text.split("\n")[line - 1].trim().slice(0, 120)}`);
}

function listDefinitions({ outline }, { comparedKinds }) {
  return outline.symbols.filter((symbol) => comparedKinds?.includes(symbol.kind) ?? isDefinition(symbol));
}

/** Counts letters, digits and all beyond ASCII: what a search can be for. */
function compareRegions(document, lines, theirs, tallies) {
  let reportedLine = -2;
  let region = { end: 0 };
  for (const { index } of document.text.matchAll(/[\w\x80-\uffff]/g)) {
    if (theirs[index] === UNREAD) continue;
    if (index >= region.end) region = document.outline.findRegion(index);
    const ours = REGIONS[region.kind];
    tallies.comments.add(ours === COMMENT, theirs[index] === COMMENT);
    tallies.strings.add(ours === STRING, theirs[index] === STRING);
    if (ours === theirs[index]) continue;
    if (lines[index] > reportedLine + 3) reportMiss("region", document, lines[index], region.kind);
    reportedLine = lines[index];
  }
}

function compareDefinitions(document, lines, { definitions, isUnread, regions }, language, tallies) {
  const { text } = document;
  const ours = new Map(listDefinitions(document, language).map((symbol) => [symbol.start, symbol]));
  const theirs = new Map(definitions.map(({ start, extent }) => [start, extent]));
  const findLastLine = (end) => {
    while (end > 1 && (/[\s,;]/.test(text[end - 1]) || regions[end - 1] === COMMENT)) end--;
    return lines[end - 1];
  };
  for (const start of new Set([...ours.keys(), ...theirs.keys()])) {
    if (isUnread[start]) continue;
    const [symbol, extent] = [ours.get(start), theirs.get(start)];
    const name = /^.\w*/s.exec(text.slice(start, start + 80))[0];
    tallies.definitions.add(ours.has(start), theirs.has(start));
    if (ours.has(start) !== theirs.has(start))
      reportMiss(symbol ? "extra" : "missed", document, lines[start], name);
    if (!symbol || !extent) continue;
    const isRight =
      lines[symbol.extentStart] <= lines[extent[0]] &&
      findLastLine(symbol.extentEnd) === findLastLine(extent[1]);
    tallies.extents.add(true, isRight);
    if (!isRight) reportMiss("extent", document, lines[start], name);
  }
}

function compareTags(document, lines, tags, language, tally) {
  // The two spell qualified names, operators and setters differently, so a name's last word stands for it.
  const toEntry = (name, line) => {
    const word = /^operator\b/.test(name) ? "operator" : (/(\w+)\W*$/.exec(name)?.[1] ?? "");
    return [language.ignoresLines ? word : `${word}:${line}`, line];
  };
  const ours = new Map(
    listDefinitions(document, language).map(({ start, end }) =>
      toEntry(document.text.slice(start, end), lines[start]),
    ),
  );
  const theirs = new Map(tags.map(({ name, line }) => toEntry(name, line)));
  for (const [key, line] of new Map([...ours, ...theirs])) {
    tally.add(ours.has(key), theirs.has(key));
    if (ours.has(key) !== theirs.has(key))
      reportMiss(ours.has(key) ? "ctags-extra" : "ctags-missed", document, line, key);
  }
}

/** In millions of code units for each second of CPU time, with the lookup that makes all of an outline. */
function measureSpeed(documents) {
  const length = documents.reduce((sum, { units }) => sum + units.length, 0);
  const rounds = Math.ceil(TIMED_UNITS / length);
  const times = Array.from({ length: 5 }, () => {
    const before = process.cpuUsage();
    for (let round = 0; round < rounds; round++) {
      for (const { units, language, path: file } of documents) {
        const outline = new CodeOutline(units, language, file);
        outline.listEnclosingNames(0);
        outline.findRegion(0);
      }
    }
    const { user, system } = process.cpuUsage(before);
    return user + system;
  });
  return Number(((rounds * length) / Math.min(...times)).toPrecision(2));
}

async function measure(id, documents) {
  const language = LANGUAGES[id];
  const tallies = Object.fromEntries(
    ["comments", "strings", "definitions", "extents", "tags"].map((name) => [name, new Tally()]),
  );
  const parse = language.grammar && (await loadTreeSitter(language));
  const tags =
    language.ctags &&
    runCtags(
      documents.map(({ path: file }) => file),
      language.ctags,
    );
  let parsed = 0;
  for (const document of documents) {
    const lines = listLines(document.text);
    if (tags) compareTags(document, lines, tags.get(document.path), language, tallies.tags);
    const theirs = parse?.(document.text);
    if (!theirs) continue;
    parsed++;
    compareRegions(document, lines, theirs.regions, tallies);
    if (theirs.definitions) compareDefinitions(document, lines, theirs, language, tallies);
  }
  const { comments, strings, definitions, extents } = tallies;
  const files = parse ? `${documents.length} (${parsed})` : documents.length;
  return [
    id,
    files,
    comments,
    strings,
    definitions,
    share(extents.both, extents.ours),
    tallies.tags,
    measureSpeed(documents),
  ];
}

const byLanguage = listDocuments();
console.log(
  "| Language | Files (parsed) | Comments | Strings | Definitions | Extents | Definitions, ctags | MB/s |",
);
console.log(`|${" --- |".repeat(8)}`);
for (const id of options.language ?? Object.keys(LANGUAGES)) {
  if (!(id in LANGUAGES))
    throw new Error(`There is no oracle for "${id}"; there is for ${Object.keys(LANGUAGES).join(", ")}`);
  const documents = sampleEvenly(byLanguage.get(id) ?? [], Number(options.files));
  console.log(`| ${(documents.length > 0 ? await measure(id, documents) : [id, 0]).join(" | ")} |`);
}
