// How often a file's text is read rightly, with no hint, by encoding and length. See docs/encodings.md.
import { isUtf8 } from "node:buffer";
import { parseArgs } from "node:util";
import chardet from "chardet";
import iconv from "iconv-lite";
import { COMMON_ROWS, filesFor, LENGTHS, OTHER_ROWS } from "./cases.mjs";
import { DEFAULT_FOLDER, hasNonAscii, heldOutPages, LANGUAGES } from "./corpus.mjs";
import { load } from "./load.mjs";

const MIN_ACCURACY = 0.98;

const { values, positionals } = parseArgs({
  options: { misses: { type: "boolean" }, chardet: { type: "boolean" } },
  allowPositionals: true,
});
const folder = positionals[0] ?? DEFAULT_FOLDER;
const decode = values.chardet ? decodeWithChardet : (await load("decode.ts")).decode;
const pages = Object.fromEntries(LANGUAGES.map((language) => [language, heldOutPages(folder, language)]));

function decodeWithChardet(bytes) {
  const encoding = chardet.detect(bytes);
  return iconv.encodingExists(encoding) ? { text: iconv.decode(bytes, encoding), encoding } : undefined;
}

function measure(row, length) {
  return filesFor(row, length, pages).map(({ bytes, text }) => {
    const decoded = decode(bytes);
    const right = decoded?.text === text;
    if (!right && values.misses) {
      const line = JSON.stringify(text.split("\n").find(hasNonAscii).trim().slice(0, 60));
      console.error(`${row.name}, ${length.name}: ${line} read as ${decoded?.encoding ?? "binary"}`);
    }
    return { right, doubtful: decoded?.doubtful === true, validUtf8: isUtf8(bytes) };
  });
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

function printTotal(name, rows) {
  const columns = LENGTHS.map((_, column) => rows.flatMap((cells) => cells[column]));
  printShares(name, columns);
}

function measureRow(row) {
  const cells = LENGTHS.map((length) => measure(row, length));
  printShares(row.name, cells);
  return cells;
}

printRow("Encoding", [...LENGTHS.map((length) => length.name), "All"]);
printRow("---", Array(LENGTHS.length + 1).fill("--:"));
const common = COMMON_ROWS.map(measureRow);
printTotal("**These six**", common);
const table = [...common, ...OTHER_ROWS.map(measureRow)];
printTotal("**All**", table);

const all = table.flat(2);
const wrong = all.filter((outcome) => !outcome.right);
const right = all.filter((outcome) => outcome.right);
console.log(
  `\n${all.length} files, ${wrong.length} misread; ${percent(wrong, "validUtf8")} of those are valid UTF-8.`,
);
console.log(
  `Marked doubtful: ${percent(wrong, "doubtful")} of the misread, ${percent(right, "doubtful")} of the rest.`,
);
if (!values.chardet && [all, common.flat(2)].some((outcomes) => share(outcomes, "right") < MIN_ACCURACY)) {
  console.error(`Fewer than ${100 * MIN_ACCURACY}% of the files were read rightly.`);
  process.exitCode = 1;
}
