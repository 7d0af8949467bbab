import fs from "node:fs";
import path from "node:path";
import { inflateRawSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { Container, FORMAT_VERSION, PageCache } from "../../server/backends/embedded/format/container";
import { IndexDirectory } from "../../server/backends/embedded/store/directory";
import { loadSegments } from "../../server/backends/embedded/write/storage";
import { buildIndex } from "./frozen/input.mjs";
import { backendOn } from "./support/backend.mjs";

const FROZEN = path.join(import.meta.dirname, `frozen/format-${FORMAT_VERSION}`);
const ADVICE =
  "The stored form of an index has changed. Raise FORMAT_VERSION, so that users' indexes are rebuilt and not " +
  "misread, and then run: node test/faults/frozen/regenerate.mjs";

/** Deflated sections are compared by their content, since versions of zlib differ in their output. */
function readSections(bytes) {
  const container = new Container("frozen", { kind: "memory", bytes }, new PageCache(1));
  return Array.from({ length: bytes.readUInt32LE(bytes.length - 16) }, (_, index) => {
    const section = container.section(index).readAll();
    try {
      const { buffer, engine } = inflateRawSync(section, { info: true });
      return (engine.bytesWritten === section.length ? buffer : section).toString("hex");
    } catch {
      return section.toString("hex");
    }
  });
}

test("the same input is stored as it was when this format version was frozen", () => {
  for (const [name, bytes] of Object.entries(buildIndex())) {
    const parseContent = name === "manifest" ? String : readSections;
    const frozen = fs.readFileSync(path.join(FROZEN, name));
    expect(() => parseContent(frozen), ADVICE).not.toThrow();
    expect(parseContent(bytes), ADVICE).toEqual(parseContent(frozen));
  }
});

test.for([
  ["pool", ["docs/指南.md", "src/pool.c", "vendor/pool.min.js"]],
  ["nn_po", ["src/pool.c"]],
  ["username", ["src/pool.c"]],
  ["防火墙", ["docs/指南.md"]],
  ["cafe full file", ["notes.txt"]],
  ["ガイド", ["notes.txt"]],
  ["高橋の設定 ~ zerowidth 余额 ete", ["notes.md"]],
  ["absent", []],
])("the frozen index answers %s", async ([text, paths]) => {
  const directory = new IndexDirectory(FROZEN);
  const held = loadSegments(directory, (_, fault) => expect.fail(`${fault} ${ADVICE}`));
  const { proposals, reader } = backendOn(
    held.map(({ id, deleted }) => ({ id, location: directory.segmentPath(id), deleted: [...deleted] })),
  );
  onTestFinished(() => [reader, ...held].forEach((open) => open.close()));
  expect((await proposals(text)).map((file) => file.path).sort()).toEqual(paths);
});
