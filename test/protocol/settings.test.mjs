import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, tempFolder } from "../support/fixtures.mjs";
import { runCase } from "../support/run-case.mjs";

/** A case in which `settings` changes what a search gives, and taking them back restores it. */
function live(name, files, settings, query, before, after) {
  const set =
    (value) =>
    ({ server }) =>
      server.configure(value);
  return {
    name,
    files,
    steps: [{ query, ...before }, set(settings), { query, ...after }, set({}), { query, ...before }],
  };
}

const BOTH = { exact: ["a.txt", "b.log"] };
const ONE = { exact: ["a.txt"] };
const TWO_FILES = { "a.txt": "needle", "b.log": "needle" };

for (const spec of [
  live("exclude", TWO_FILES, { exclude: ["**/*.log"] }, "needle", BOTH, ONE),
  live(
    "useIgnoreFiles",
    { ...TWO_FILES, ".gitignore": "*.log" },
    { useIgnoreFiles: false },
    "needle",
    ONE,
    BOTH,
  ),
  live(
    "maxFileSizeMB",
    { ...TWO_FILES, "b.log": "needle ".repeat(200_000) },
    { maxFileSizeMB: 1 },
    "needle",
    { ...BOTH, skipped: [] },
    { ...ONE, skipped: ["b.log"] },
  ),
  live(
    "foldHanVariants",
    { "a.txt": "网络", "b.log": "網絡" },
    { foldHanVariants: false },
    "网络",
    BOTH,
    ONE,
  ),
  live(
    "encodings",
    { "a.txt": iconv.encode("ασφ", "cp437") },
    { encodings: { "*.txt": "CP437" } },
    "ασφ",
    { exact: [] },
    ONE,
  ),
]) {
  test(`applies ${spec.name} without a restart`, () => runCase(spec));
}

test("applies followSymlinks without a restart", () => {
  const links = { out: tempFolder({ "b.txt": "needle" }).root };
  const files = { "a.txt": "needle" };
  return runCase({
    links,
    ...live("", files, { followSymlinks: false }, "needle", { exact: ["a.txt", "out/b.txt"] }, ONE),
  });
});

test("applies the preview settings to the next search", async () => {
  const { server } = await serveFiles({ "a.txt": `    start needle ${"pad ".repeat(200)}` });
  const preview = async () => (await server.search("needle")).hits[0].lines[0].preview.text;
  expect(await preview()).toMatch(/^\s?\S.{100,}/);
  server.configure({ previewLength: 40, previewKeepsLineStart: true });
  expect(await preview()).toMatch(/^ {4}start needle.{0,24}$/);
});

test("finds a change by polling when told to", async () => {
  const { server, disk } = await serveFiles(TWO_FILES);
  server.configure({ watch: "poll", pollSeconds: 1 });
  await eventually(async () => expect((await server.status()).folders[0].watching).toBe("poll"));
  await server.ready();
  disk.write("c.txt", "thread");
  await eventually(async () => expect(await server.exactPaths("thread")).toEqual(["c.txt"]));
});

test.for([
  [{ maxFileSizeMB: "big" }, /xun\.maxFileSizeMB must be a number/],
  [{ maxFileSizeMB: 1e6 }, /xun\.maxFileSizeMB .* limit of \d+/],
  [{ useIgnoreFiles: "no" }, /xun\.useIgnoreFiles must be true or false/],
  [{ encodings: { "*.txt": "klingon" } }, /xun\.encodings\[\*\.txt\] must name a known encoding.*klingon/],
  [{ exclude: [7, "**/*.log"] }, /xun\.exclude\[0\] must be a string/],
  [{ cluster: { timeoutSeconds: 0 } }, /xun\.cluster\.timeoutSeconds/],
])("shows what is wrong with %j at start, and keeps the other settings", async ([wrong, message]) => {
  const { server } = await serveFiles(TWO_FILES, { settings: { exclude: ["**/*.log"], ...wrong } });
  expect(server.shown()).toMatch(message);
  expect(await server.exactPaths("needle")).toEqual(["a.txt"]);
});

test("shows a wrong setting once, however often the client resends it", async () => {
  const { server } = await serveFiles(TWO_FILES);
  server.configure({ watch: "sometimes" });
  server.configure({ watch: "sometimes", exclude: ["**/*.log"] });
  await eventually(async () => expect(await server.exactPaths("needle")).toEqual(["a.txt"]));
  expect(server.received("window/showMessage")).toEqual([
    { type: 1, message: expect.stringContaining("xun.watch") },
  ]);
});

test("keeps its settings when a change is not about it", async () => {
  const { server } = await serveFiles(TWO_FILES, { settings: { exclude: ["**/*.log"] } });
  for (const settings of [null, {}, [], { python: {} }])
    server.notify("workspace/didChangeConfiguration", { settings });
  await server.ready();
  expect(await server.exactPaths("needle")).toEqual(["a.txt"]);
});
