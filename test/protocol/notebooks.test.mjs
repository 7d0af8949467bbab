import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { NOTEBOOK_CASES } from "../support/cases/notebooks.mjs";
import { startServer, tempFolder } from "../support/fixtures.mjs";
import { markdownCell, notebook } from "../support/notebooks.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of NOTEBOOK_CASES) test(spec.name, () => runCase(spec));

test("a notebook's images are in its content but not in the index, and an edit leaves them", async () => {
  const write = (word) =>
    notebook([markdownCell(`${word} ![](data:image/png;base64,AA/sealion+AA==) ${word}`)]);
  const disk = tempFolder({ "a.ipynb": write("seal") });
  const server = await startServer({ folders: [disk.root] });
  await server.ready();
  const [{ uri, encoding, checksum, matches }] = (await server.search("seal", { matches: true })).hits;
  expect((await server.request("xun/content", { uri })).text).toBe(write("seal"));
  expect(await server.request("xun/complete", { query: "sea" })).toEqual([{ term: "seal", query: "seal" }]);
  const edits = matches.map(({ start, end }) => ({ start, end, text: "otter" }));
  await server.request("xun/edit", { files: [{ uri, encoding, checksum, edits }] });
  expect(fs.readFileSync(path.join(disk.root, "a.ipynb"), "utf8")).toBe(write("otter"));
});
