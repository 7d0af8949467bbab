import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { ExtractorPool } from "../../server/documents/extraction/extractor-pool";
import { makeDocx } from "../support/documents.mjs";
import { eventually } from "../support/eventually.mjs";
import { afterTest, commandLine, linuxTest, startServer, tempFolder } from "../support/fixtures.mjs";
import { isRunning, listDescendants, readCommandLine } from "../support/processes.mjs";

const PRELOAD = path.join(import.meta.dirname, "support/extractor-preload.cjs");

/** `takeReads` gives the files that extractors have opened since its last call. */
function controlExtractors() {
  const control = tempFolder({ log: "" });
  const readLog = () => fs.readFileSync(control.at("log"), "utf8").split("\n").slice(0, -1);
  return {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)}`, XUN_TEST_CONTROL: control.root },
    release: () => control.write("go", ""),
    waitForRead: (name) => eventually(() => expect(readLog()).toContain(name)),
    takeReads() {
      const names = readLog();
      control.write("log", "");
      return names.sort();
    },
  };
}

const writeDocuments = (...names) =>
  Object.fromEntries(names.map((name) => [name, makeDocx([`walrus of ${name}`])]));
const listExtractors = ({ pid }) =>
  listDescendants(pid).filter((id) => readCommandLine(id).includes("extractor"));

function listTexts(indexDir) {
  const all = fs.readdirSync(indexDir, { recursive: true }).filter((name) => /texts[\\/]/.test(name));
  return all.map((name) => path.join(indexDir, name));
}

const findText = (indexDir, words) =>
  listTexts(indexDir).find((file) => fs.readFileSync(file).includes(words));

test("a slow document holds up no text file and no edit, and results are incomplete until it is in", async () => {
  const { env, release, waitForRead } = controlExtractors();
  const disk = tempFolder({ ...writeDocuments("slow.docx"), "a.txt": "walrus" });
  const server = await startServer({ folders: [disk.root], env });
  await waitForRead("slow.docx");
  expect(await server.search("walrus")).toMatchObject({ hits: [{ path: "a.txt" }], complete: false });
  disk.write("b.xls", "otter,1");
  await eventually(async () => expect(await server.exactPaths("otter")).toEqual(["b.xls"]));
  const [{ uri, encoding, checksum, matches }] = (await server.search("otter", { matches: true })).hits;
  const edits = matches.map(({ start, end }) => ({ start, end, text: "seal" }));
  const editStart = performance.now();
  await server.request("xun/edit", { files: [{ uri, encoding, checksum, edits }] });
  expect(performance.now() - editStart, "an edit waits up to 30 s for the index").toBeLessThan(25_000);
  expect(await server.exactPaths("seal")).toEqual(["b.xls"]);
  expect(await server.status()).toMatchObject({ state: "indexing", progress: { done: 0, total: 1 } });
  expect((await server.request("xun/why", { uri: disk.uri("slow.docx") })).reason).toMatch(/being extracted/);

  disk.write("slow.docx", makeDocx(["narwhal"]));
  release();
  await eventually(async () =>
    expect(await server.search("narwhal")).toMatchObject({ hits: [{ path: "slow.docx" }], complete: true }),
  );
  expect(await server.status()).toMatchObject({ state: "ready", files: 3 });
});

linuxTest(
  "an extractor starts for a document, ends when idle, and ends with a server that is killed",
  async () => {
    const { env, waitForRead } = controlExtractors();
    const disk = tempFolder({ "a.txt": "walrus", "plain.doc": "walrus" });
    const server = await startServer({ folders: [disk.root], env });
    await server.ready();
    expect(listExtractors(server)).toEqual([]);
    disk.write("a.docx", makeDocx(["walrus"]));
    await waitForRead("a.docx");
    await eventually(() => expect(listExtractors(server)).toEqual([]));
    disk.write("slow.docx", makeDocx(["walrus"]));
    await waitForRead("slow.docx");
    const extractors = listExtractors(server);
    expect(extractors).toHaveLength(1);
    await server.kill();
    await eventually(() => expect(extractors.filter(isRunning)).toEqual([]));
  },
);

test("a crash costs one file, which alone is read again at the next start", async () => {
  const { env, takeReads } = controlExtractors();
  const disk = tempFolder({ ...writeDocuments("a.docx", "crash.docx", "z.docx"), "cut.docx": "PK\x03\x04" });
  const options = { folders: [disk.root], indexDir: tempFolder().root, env };
  for (const reads of [["a.docx", "crash.docx", "cut.docx", "z.docx"], ["crash.docx"]]) {
    const server = await startServer(options);
    await server.ready();
    expect(await server.exactPaths("walrus")).toEqual(["a.docx", "z.docx"]);
    expect(await server.request("xun/skipped", {})).toMatchObject([
      {
        path: "crash.docx",
        reason: expect.stringMatching(/^its text could not be extracted: the extractor ended/),
      },
      { path: "cut.docx", reason: "damaged" },
    ]);
    expect(takeReads()).toEqual(reads);
    await server.stop();
  }
});

test.each([
  [
    "slow.docx",
    { seconds: 0.5, memoryMB: 1000 },
    "too slow: extracting its text takes over the limit of 0.5 s",
  ],
  [
    "buffers.docx",
    { seconds: 50, memoryMB: 200 },
    "too large: extracting its text needs over the limit of 200 MB of memory",
  ],
])("%s is stopped at its cap, and the next file is read", async (name, caps, reason) => {
  for (const [key, value] of Object.entries(controlExtractors().env)) vi.stubEnv(key, value);
  afterTest(() => vi.unstubAllEnvs());
  const disk = tempFolder(writeDocuments(name, "a.docx"));
  const pool = new ExtractorPool(caps);
  afterTest(() => pool.stopIdle());
  const extract = (file) => pool.run({ location: disk.at(file), format: "docx", maxBytes: 1e6 });
  expect(await extract(name)).toEqual({ reason, isLasting: true });
  caps.seconds = 50;
  expect(Buffer.from((await extract("a.docx")).extraction.content).toString()).toMatch(/^walrus of a.docx/);
});

test("a cached text that is missing, damaged or stale changes no answer", async () => {
  const disk = tempFolder(writeDocuments("damaged.docx", "missing.docx", "stale.docx"));
  const indexDir = tempFolder().root;
  const settings = { watch: "poll", pollSeconds: 3600 };
  const server = await startServer({ folders: [disk.root], indexDir, settings });
  await server.ready();
  const damaged = findText(indexDir, "damaged.docx");
  fs.writeFileSync(damaged, fs.readFileSync(damaged, "latin1").replace("walrus", "walnut"), "latin1");
  fs.rmSync(findText(indexDir, "missing.docx"));
  disk.write("stale.docx", makeDocx(["otter"]));
  expect(await server.exactPaths("wal+rus", { mode: "regex" })).toEqual(["damaged.docx", "missing.docx"]);
  expect(await server.exactPaths("walrus")).toEqual(["damaged.docx", "missing.docx"]);
  expect(findText(indexDir, "walrus of damaged.docx")).toBe(damaged);

  disk.write("stale.docx", "PK\x03\x04");
  for (const mode of ["query", "regex"]) {
    expect(await server.search("walrus", { mode })).toMatchObject({
      total: 2,
      complete: false,
      notices: ["stale.docx cannot be read as text: damaged."],
    });
  }
});

test("with nowhere to keep it, a text is extracted once for all searches", async () => {
  const { env, takeReads } = controlExtractors();
  const disk = tempFolder(writeDocuments("a.docx"));
  const server = await startServer({
    folders: [disk.root],
    indexDir: tempFolder({ file: "" }).at("file/index"),
    env,
  });
  await server.ready();
  takeReads();
  for (const query of ["wal", "walr", "walrus"]) expect(await server.exactPaths(query)).toEqual(["a.docx"]);
  expect(await server.exactPaths("wal+rus", { mode: "regex" }), "on a verifier thread").toEqual(["a.docx"]);
  expect(takeReads()).toEqual(["a.docx"]);
});

linuxTest(
  "texts are private, serve a second process, and go with their file, the setting and the index",
  async () => {
    const { env, takeReads } = controlExtractors();
    const { disk, indexDir, xun } = commandLine(writeDocuments("a.docx", "b.docx"));
    const options = { folders: [disk.root], indexDir, env };
    const writer = await startServer(options);
    await writer.ready();
    const [text] = listTexts(indexDir);
    expect([text, path.dirname(text)].map((file) => fs.statSync(file).mode & 0o777)).toEqual([0o600, 0o700]);
    await writer.request("xun/optimize", {});
    takeReads();
    const reader = await startServer(options);
    await reader.ready();
    expect(await reader.exactPaths("walrus")).toEqual(["a.docx", "b.docx"]);
    expect(takeReads()).toEqual([]);
    reader.configure({ documents: false });
    await eventually(async () => expect(await reader.exactPaths("walrus")).toEqual([]));
    await reader.stop();
    expect(listTexts(indexDir)).toHaveLength(2);

    disk.remove("a.docx");
    await eventually(() => expect(listTexts(indexDir)).toEqual([findText(indexDir, "b.docx")]));
    writer.configure({ documents: false });
    await eventually(() => expect(listTexts(indexDir)).toEqual([]));
    await writer.stop();
    expect((await xun("search", "-l", "walrus")).stdout).toBe("b.docx\n");
    expect(listTexts(indexDir)).toHaveLength(1);
    await xun("clear");
    expect(fs.readdirSync(indexDir)).toEqual([]);
  },
);

test("turning documents off also removes the texts of ignored files, whose index is not running", async () => {
  const { disk, indexDir, xun } = commandLine({ ...writeDocuments("a.docx"), ".gitignore": "a.docx" });
  const server = await startServer({ folders: [disk.root], indexDir });
  await eventually(async () =>
    expect(await server.exactPaths("walrus", { ignored: true })).toEqual(["a.docx"]),
  );
  await server.stop();
  expect(listTexts(indexDir)).toHaveLength(1);
  await xun("index", "--no-documents");
  expect(listTexts(indexDir)).toEqual([]);
});
