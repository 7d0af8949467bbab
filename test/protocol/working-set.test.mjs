import { expect, test } from "vitest";
import { alike } from "../support/cases/builders.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { manyFiles } from "../support/scratch.mjs";

const PATHS = ["a/one.js", "m/two.js", "m/目录 x/three.js", "m/目录 x/two.js", "z.js"];

const listPaths = ({ hits }) => hits.map(({ path }) => path);
const listFactors = ({ explanation }) =>
  explanation.filter(({ operation }) => operation === "multiply").map(({ name }) => name);

test("files that are open, near the active one or often chosen are lifted, and say so", async () => {
  const { disk, server } = await serveFiles(alike(PATHS, "needle"));
  const search = (workingSet) => server.search("needle", { workingSet, explain: true });
  const [, , three, , z] = PATHS.map((path) => disk.uri(path));

  expect(listPaths(await search(undefined))).toEqual(PATHS);
  const open = await search({ open: [three, three, "untitled:1", disk.uri("../two.js")] });
  expect(listPaths(open)).toEqual([PATHS[2], PATHS[0], PATHS[1], PATHS[3], PATHS[4]]);
  expect(open.hits.map(listFactors)).toEqual([["open in the editor"], [], [], [], []]);

  const near = await search({ active: three });
  expect(listPaths(near)).toEqual([PATHS[2], PATHS[3], PATHS[1], PATHS[0], PATHS[4]]);
  expect(listFactors(near.hits[2])).toEqual(["near the active file"]);

  const chosen = await search({
    chosen: [
      { uri: three, count: 1 },
      { uri: z, count: 9 },
    ],
  });
  expect(listPaths(chosen).slice(0, 3)).toEqual([PATHS[4], PATHS[2], PATHS[0]]);
  expect(listFactors(chosen.hits[0])).toEqual(["often chosen"]);
  expect(listPaths(await search(undefined))).toEqual(PATHS);
});

test("no lift puts a use before the definition, or a related hit before an exact one", async () => {
  const { disk, server } = await serveFiles({
    "a/use.c": "open_log();\n".repeat(99),
    "a/related.c": "open the log",
    "z.h": `${"void other(void);\n".repeat(3000)}#define open_log()\n`,
  });
  const uris = ["a/use.c", "a/related.c"].map((path) => disk.uri(path));
  const workingSet = { active: uris[0], open: uris, chosen: uris.map((uri) => ({ uri, count: 1000 })) };
  expect(listPaths(await server.search("open_log", { workingSet }))).toEqual([
    "z.h",
    "a/use.c",
    "a/related.c",
  ]);
});

test("a lifted file comes from behind hundreds, once in all pages, and the parts give its score", async () => {
  const { disk, server } = await serveFiles({
    ...manyFiles(300, () => "needle"),
    "zz/needles/z.js": "needle",
  });
  const uri = disk.uri("zz/needles/z.js");
  const options = { workingSet: { active: uri, open: [uri] }, explain: true, limit: 120 };
  const pages = await Promise.all(
    [0, 120, 240].map((offset) => server.search("needle", { ...options, offset })),
  );
  expect(new Set(pages.flatMap(listPaths)).size).toBe(301);
  const [{ path, score, explanation }] = pages[0].hits;
  expect(path).toBe("zz/needles/z.js");
  const total = explanation.reduce(
    (sum, { operation, value }) => (operation === "add" ? sum + value : sum * value),
    0,
  );
  expect(total).toBeCloseTo(score, 4);
});
