import { expect, test } from "vitest";
import { ResultsModel } from "../../../../client/search/results";
import { serveFiles } from "../../../support/fixtures.mjs";
import { replaceAll } from "../../../support/replace.mjs";

const numbered = (count, make) => Array.from({ length: count }, (_, at) => make(at + 100));
const createFiles = (count, folder, text) =>
  Object.fromEntries(numbered(count, (n) => [`${folder}/${n}`, text]));

function createResults(server, query) {
  async function stream(page, onHit) {
    let goesOn = true;
    const result = await server.stream(query, page, (hits) => (goesOn &&= hits.every(onHit)));
    return goesOn ? result : undefined;
  }
  const count = () => server.request("xun/count", { query });
  return new ResultsModel(1, {
    isRanked: true,
    fetch: (page) => server.search(query, page),
    all: { stream, count },
  });
}

/** Gives what was shown at each step: files, lines and the count. */
async function load(results, { maxLines = 20_000, isCancelledInPause = false } = {}) {
  const steps = [];
  const cancellation = { isCancellationRequested: false };
  await results.load({
    cancellation,
    maxLines,
    onChange: () =>
      steps.push([results.hits.length, results.hits.flatMap(({ lines }) => lines).length, results.count]),
    pause: async () => void (cancellation.isCancellationRequested = isCancelledInPause),
  });
  return steps;
}

test("a search shows its first page, and then all with the exact count", async () => {
  const { server } = await serveFiles(createFiles(50, "a", "key key\n".repeat(25)));
  const results = createResults(server, "key");
  const all = [50, 1250, { files: 50, matches: 2500 }];
  const steps = await load(results);
  expect([steps[0], steps.at(-1)]).toEqual([[30, 600, undefined], all]);
  expect(await load(results), "a refresh never goes back to the first page").toEqual([all]);
  expect(await load(createResults(server, "key"), { isCancelledInPause: true })).toEqual([steps[0]]);
});

test.each([
  [1250, 50, undefined],
  [1249, 50, 1249],
  [1000, 40, 1000],
])("with room for %i lines, %i files are listed and all are counted", async (maxLines, files, cutAt) => {
  const { server } = await serveFiles(createFiles(50, "a", "key\n".repeat(25)));
  const results = createResults(server, "key");
  expect((await load(results, { maxLines })).at(-1)).toEqual([files, maxLines, { files: 50, matches: 1250 }]);
  expect(results.response.cutAt).toBe(cutAt);
});

test("loose hits come a page at a time, and are not counted", async () => {
  const { server } = await serveFiles({ exact: "alpha beta", ...createFiles(70, "loose", "alpha") });
  const results = createResults(server, "alpha beta");
  const count = { files: 1, matches: 2 };
  expect([await load(results), results.response.hasMore]).toEqual([[[30, 30, count]], true]);
  results.addPage();
  results.addPage();
  expect([await load(results), results.response.hasMore]).toEqual([[[71, 71, count]], false]);
});

test("files keep their places while they are edited", async () => {
  const { server, disk } = await serveFiles({ first: "key key key", second: "key and other words" });
  const results = createResults(server, "key");
  await load(results);
  server.open(disk.uri("first"), `key ${"word ".repeat(200)}`);
  await load(results);
  expect((await server.search("key")).hits.map(({ path }) => path)).toEqual(["second", "first"]);
  expect(results.hits.map(({ path }) => path)).toEqual(["first", "second"]);
});

test("a line that matches only by its new text does not come back", async () => {
  const { server, disk } = await serveFiles({ done: "key\n", other: "key\n" });
  const results = createResults(server, "key");
  await load(results);
  const [{ undo }] = await replaceAll(server, "key", "keyring", { files: [disk.uri("done")] });
  results.noteReplaced([{ uri: undo.uri, newText: undo.edits }]);
  expect(await load(results)).toEqual([[1, 1, { files: 1, matches: 1 }]]);
  expect(results.hits[0].path).toBe("other");
});

test("once its hits are replaced, a search still counts as answered, and offers no correction", async () => {
  const { server } = await serveFiles({ exact: "import", near: "impart" });
  const results = createResults(server, "import");
  await load(results);
  await replaceAll(server, "import", "require");
  await load(results);
  expect((await server.search("import")).suggestion).toBe("impart");
  expect([results.hadFirmHits, results.response.suggestion]).toEqual([true, undefined]);
});
