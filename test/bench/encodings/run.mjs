// How often a file's text is read rightly, with no hint, by encoding and length. See docs/encodings.md.
import { isUtf8 } from "node:buffer";
import { parseArgs } from "node:util";
import chardet from "chardet";
import iconv from "iconv-lite";
import { CODE_PAGE_ROWS, COMMON_ROWS, filesFor, LENGTHS, OTHER_ROWS } from "./cases.mjs";
import { DEFAULT_FOLDER, heldOutPages } from "./corpus.mjs";
import { load } from "./load.mjs";
import { LAYOUTS, MIXED_ROWS, mixedFilesFor } from "./mixed-cases.mjs";

/** The share of a table's files that must be read rightly. */
const MIN_ACCURACY = { cjk: 0.98, pages: 0.9, mixed: 0.95 };

const { values, positionals } = parseArgs({
  options: { misses: { type: "boolean" }, chardet: { type: "boolean" }, only: { type: "string" } },
  allowPositionals: true,
});
const folder = positionals[0] ?? DEFAULT_FOLDER;
const decode = values.chardet ? decodeWithChardet : (await load("decode.ts")).decode;
const pages = {};
const getPages = (language) => (pages[language] ??= heldOutPages(folder, language));

function decodeWithChardet(bytes) {
  const encoding = chardet.detect(bytes);
  return iconv.encodingExists(encoding) ? { text: iconv.decode(bytes, encoding), encoding } : undefined;
}

function measure(files, label) {
  return files.map(({ bytes, text, isRight = (read) => read === text }) => {
    const decoded = decode(bytes);
    const right = decoded !== undefined && isRight(decoded.text);
    if (!right && values.misses) console.error(`${label}: ${describeMiss(text, decoded)}`);
    return { right, doubtful: decoded?.doubtful === true, validUtf8: isUtf8(bytes) };
  });
}

function describeMiss(text, { text: read = "", encoding = "binary" } = {}) {
  const first = text.split("").findIndex((unit, at) => unit !== read[at]);
  const quote = (whole) => JSON.stringify(whole.slice(Math.max(0, first - 10), first + 30));
  return `${quote(text)} read in ${encoding} as ${quote(read)}`;
}

const share = (outcomes, key) => outcomes.filter((outcome) => outcome[key]).length / outcomes.length;
const percent = (outcomes, key) =>
  outcomes.length === 0 ? "-" : `${(100 * share(outcomes, key)).toFixed(1)}%`;
const printRow = (name, cells) => console.log(`| ${[name, ...cells].join(" | ")} |`);
const printShares = (name, cells) =>
  printRow(
    name,
    [...cells, cells.flat()].map((cell) => percent(cell, "right")),
  );

function printHead(title, columns) {
  printRow(title, [...columns.map(({ name }) => name), "All"]);
  printRow("---", Array(columns.length + 1).fill("--:"));
}

function measureRows(rows, columns, makeFiles) {
  return rows.map((row) => {
    const cells = columns.map((column) =>
      measure(makeFiles(row, column, getPages), `${row.name}, ${column.name}`),
    );
    printShares(row.name, cells);
    return cells;
  });
}

function printTotal(name, rows, minAccuracy) {
  const columns = rows[0].map((_, column) => rows.flatMap((cells) => cells[column]));
  printShares(name, columns);
  if (values.chardet || share(columns.flat(), "right") >= minAccuracy) return;
  console.error(`Fewer than ${100 * minAccuracy}% of these files were read rightly.`);
  process.exitCode = 1;
}

function printSummary(rows) {
  const all = rows.flat(2);
  const wrong = all.filter((outcome) => !outcome.right);
  const right = all.filter((outcome) => outcome.right);
  console.log(
    `\n${all.length} files, ${wrong.length} misread; ${percent(wrong, "validUtf8")} of those are valid UTF-8.`,
  );
  console.log(
    `Marked doubtful: ${percent(wrong, "doubtful")} of the misread, ${percent(right, "doubtful")} of the rest.\n`,
  );
}

/** Each prints its head and its rows, and returns the rows. */
const TABLES = {
  cjk() {
    printHead("Encoding", LENGTHS);
    const common = measureRows(COMMON_ROWS, LENGTHS, filesFor);
    printTotal("**These six**", common, MIN_ACCURACY.cjk);
    return [...common, ...measureRows(OTHER_ROWS, LENGTHS, filesFor)];
  },
  pages() {
    const lengths = [...LENGTHS.slice(0, -2), { ...LENGTHS.at(-2), name: "1 word" }];
    printHead("Encoding", lengths);
    return measureRows(CODE_PAGE_ROWS, lengths, filesFor);
  },
  mixed() {
    printHead("Encodings", LAYOUTS);
    return measureRows(MIXED_ROWS, LAYOUTS, mixedFilesFor);
  },
};

for (const name of values.only?.split(",") ?? Object.keys(TABLES)) {
  if (!(name in TABLES)) throw new Error(`--only takes ${Object.keys(TABLES).join(", ")}, not ${name}`);
  const rows = TABLES[name]();
  printTotal("**All**", rows, MIN_ACCURACY[name]);
  printSummary(rows);
}
