// Runs the examples in the tables of two pages in docs/. A table's second heading says what kind of example it holds.
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PROJECT_ROOT } from "../support/binary.mjs";
import { eventually } from "../support/eventually.mjs";
import { checkSearch } from "../support/run-case.mjs";
import { createFolder } from "../support/scratch.mjs";
import { Server } from "../support/server.mjs";

const PAGES = ["queries.md", "japanese-korean.md"]
  .map((name) => fs.readFileSync(path.join(PROJECT_ROOT, "docs", name), "utf8"))
  .join("\n");

const TABLES = PAGES.match(/(?:^\|.*\r?\n)+/gm).map((table) => {
  const [headings, , ...rows] = table
    .trim()
    .split(/\r?\n/)
    .map((row) =>
      row
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  return { headings, rows };
});

const codeIn = (cell = "") =>
  Array.from(cell.matchAll(/`([^`]+)`/g), ([, code]) => code.replaceAll("⏎", "\n"));

const EXAMPLES = TABLES.filter(({ headings }) => headings[0] === "Query").flatMap(({ headings, rows }) =>
  rows.map(([query, yes, no]) => ({
    kind: headings[1],
    query: codeIn(query)[0],
    yes: codeIn(yes),
    no: codeIn(no),
  })),
);

const fileNamed = (text) => `texts/${Buffer.from(text).toString("hex")}.md`;
const withText = (text) => ({ name: fileNamed(text), text });
const parseTime = (when) =>
  new Date(when.endsWith(" days ago") ? Date.now() - parseInt(when) * 86_400_000 : when);

/** The file that a cell's value stands for, by kind of table. */
const FILES = {
  Finds: withText,
  "Finds in TypeScript": (text) => ({ name: `${fileNamed(text)}.ts`, text }),
  "Relates to": withText,
  Lists: (name) => ({ name, text: "." }),
  "Lists a size of": (size) => ({ name: fileNamed(size), text: ".".repeat(Number(size)) }),
  "Lists a file from": (when) => ({ name: fileNamed(when), text: ".", modified: parseTime(when) }),
  "In a workspace with": withText,
};

const disk = createFolder();
const indexDir = createFolder();
let server;

beforeAll(async () => {
  for (const { kind, yes, no } of EXAMPLES.filter((example) => example.kind in FILES)) {
    for (const { name, text, modified } of [...yes, ...no].map(FILES[kind])) {
      disk.write(name, text);
      if (modified) fs.utimesSync(disk.at(name), modified, modified);
    }
  }
  server = await Server.start({ folders: [disk.root], indexDir: indexDir.root });
  await server.ready();
});

afterAll(async () => {
  await server?.kill();
  disk.dispose();
  indexDir.dispose();
});

test.each(EXAMPLES)("the example $query does what the page says", async ({ kind, query, yes, no }) => {
  expect(yes).not.toEqual([]);
  if (kind === "Is refused with") return checkSearch(server, { query, refused: yes[0] });
  if (kind === "In a workspace with") return checkSearch(server, { query, exact: [], suggestion: no[0] });
  const fileNames = (values) => values.map((value) => FILES[kind](value).name);
  if (kind === "Relates to") {
    return eventually(() => checkSearch(server, { query, related: fileNames(yes), missing: fileNames(no) }));
  }
  const found = await server.exactPaths(query);
  expect(fileNames([...yes, ...no]).filter((name) => found.includes(name))).toEqual(fileNames(yes));
});
