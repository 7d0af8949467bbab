// Commands that a running server answers.
import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { runXun } from "../support/cli.mjs";
import { eventually } from "../support/eventually.mjs";
import { makeDocx } from "../support/documents.mjs";
import { afterTest, commandLine, startServer, tempFolder } from "../support/fixtures.mjs";
import { createFolder, manyFiles } from "../support/scratch.mjs";
import { Server } from "../support/server.mjs";
import { runAlone, runAsking, runServed, SERVED_ENV, startWatch } from "../support/sharing.mjs";

const EDITOR_EXCLUDES = ["**/.git", "**/.DS_Store", "**/node_modules"];
const FILES = {
  ".git/HEAD": "",
  ".gitignore": "*.log\nnode_modules/\nbuild/",
  "README.md": "# Pool\n数据库连接池 keeps a connection pool.\nconnector connector",
  "notes.md": "connector",
  "node_modules/lib/index.js": "connection",
  "build/made.txt": "connection",
  "vendor/lib/pool.go": "func connection() {}",
  "src/pool.ts": "export class ConnectionPool {\n  // 连接池\n  open(connection) {}\n}",
  "src/pool.test.ts": "new ConnectionPool(); // connection",
  "src/.xun-dict.txt": "接池\nnot a word",
  "src/net/socket.ts": "const connection = connectors();",
  "src/net/trace.log": "connection",
  "src/net/gbk.txt": Buffer.from("cafdbeddbfe2c1acbdd3b3d8b5c4c5e4d6c3", "hex"),
  "src/net/manual.docx": makeDocx(["A connection, once open"]),
  "src/net/logo.bin": Buffer.alloc(600),
  "test/pool/helpers.ts": "connection",
  "test/pool/docs/usage.md": "connection",
  "linked/own.txt": "connection",
};

describe("the output is the same as without a server", () => {
  let disk, indexes, server;
  beforeAll(async () => {
    [disk, indexes] = [createFolder(FILES), createFolder()];
    disk.link("linked/readme.md", "../README.md");
    const settings = { exclude: EDITOR_EXCLUDES, userWords: ["库连"], previewLength: 5 };
    server = await Server.start({ folders: [disk.root], indexDir: indexes.at("server"), settings });
    server.open(disk.uri("src/pool.ts"), "unsaved connection");
    server.open("untitled:Untitled-1", "unsaved connection");
    await server.ready();
    expect(await server.exactPaths("unsaved")).toEqual(["Untitled-1", "src/pool.ts"]);
  });
  afterAll(async () => {
    await server?.kill();
    for (const folder of [disk, indexes]) folder.dispose();
  });

  async function compare(cwd, [command, ...args]) {
    const run = (how, index) =>
      how([command, "--index-dir", indexes.at(index), ...args], { cwd: disk.at(cwd) });
    const [{ reports, ...asked }, alone] = await Promise.all([
      run(runAsking, "server"),
      run(runAlone, "alone"),
    ]);
    expect(asked).toEqual(alone);
    expect(alone.stdout + alone.stderr).not.toBe("");
    return reports;
  }

  test.each([
    ["", "search --json --explain --facets connection"],
    ["", "search --color always -C1 --limit 2 connection"],
    ["", "search -w 连接池"],
    ["", "search unsaved+OR+trace"],
    ["", "search --regex ("],
    ["", "search --nonsense"],
    ["", "search --help"],
    ["", "search --json --explain connection src/net test/pool"],
    ["", "search --json --exclude src --exclude /nowhere/at/all connection"],
    ["", "similar --json src/pool.ts"],
    ["src", "search --json --explain --facets pool+OR+net+OR+connection"],
    ["src", "search --vimgrep --regex -g /net/** conn.*n"],
    ["src", "search -w 接池"],
    ["src", "search connectorr"],
    ["src", "status --skipped --json"],
    ["src/net", "status --why trace.log"],
    ["src/net", "search -c connection ../.."],
    ["test/pool", "search --json --explain connection+-is:test"],
  ])("in ./%s: %s", async (cwd, line) => {
    const args = line.split(" ").map((arg) => arg.replaceAll("+", " "));
    expect(await compare(cwd, args)).toEqual(["answered"]);
  });

  test.each([
    ["build", "is ignored"],
    ["vendor/lib", "makes its files vendored"],
    ["linked", "has a link that leads out"],
  ])("./%s is searched by the command itself, since it %s", async (cwd) => {
    expect(await compare(cwd, ["search", "--json", "connection"])).toEqual([
      expect.stringMatching(/other files/),
    ]);
  });

  test("a subfolder's status counts its own files", async () => {
    const { stdout } = await runServed(["status", "--json", "src/net"], { cwd: disk.root });
    expect(JSON.parse(stdout)).toMatchObject({ files: 3, skipped: 1, folders: [{ watching: "events" }] });
  });
});

/** A folder with a server on it, and a function that runs a command there, which that server must answer. */
async function serve(files, settings) {
  const setup = commandLine(files);
  const { disk, indexDir } = setup;
  const server = await startServer({ folders: [disk.root], indexDir, settings });
  const xun = (...args) => runServed([...args, "--index-dir", indexDir], { cwd: disk.root });
  const find = async (...args) => (await xun("search", "-l", "--sort", "path", ...args)).stdout;
  await server.ready();
  return { ...setup, server, xun, find };
}

test.each(["events", "poll"])(
  "a file that was just written is found, with xun.watch set to %s",
  async (watch) => {
    const { disk, find } = await serve({ "a.txt": "word0" }, { watch, pollSeconds: 1000 });
    disk.write("a.txt", "word1");
    disk.write("new/deep/b.txt", "word1");
    expect(await find("word1")).toBe("a.txt\nnew/deep/b.txt\n");
    disk.write("c.docx", makeDocx(["word1"]));
    disk.write(".ignore", "a.txt");
    disk.move("new", "moved");
    expect(await find("word1")).toBe("c.docx\nmoved/deep/b.txt\n");
    expect(await find("word1", "moved")).toBe("moved/deep/b.txt\n");
  },
);

test("the terminal finds what the editor excludes, from when there is any, and the editor does not", async () => {
  const { disk, indexDir, server, find } = await serve(
    { "a.txt": "needle", "src/b.txt": "needle" },
    { exclude: ["**/out"] },
  );
  expect(await find("needle")).toBe("a.txt\nsrc/b.txt\n");
  // The editor's server commits a moment after it is ready.
  await eventually(() => expect(fs.readdirSync(indexDir)).toHaveLength(1));
  disk.write("src/out/c.txt", "needle");
  expect(await find("needle", "src")).toBe("src/b.txt\nsrc/out/c.txt\n");
  disk.write("src/out/d.txt", "needle");
  expect(await find("needle")).toBe("a.txt\nsrc/b.txt\nsrc/out/c.txt\nsrc/out/d.txt\n");
  expect(await server.exactPaths("needle")).toEqual(["a.txt", "src/b.txt"]);
});

test("outside a repository, a subfolder does not inherit ignore files from the server's folder", async () => {
  const { disk, indexDir, find } = await serve({
    ".gitignore": "*.log",
    "a/x.txt": "needle",
    "b/x.log": "needle",
  });
  expect(await find("needle", "a")).toBe("a/x.txt\n");
  const inB = await runAsking(["search", "-l", "needle", "b", "--index-dir", indexDir], { cwd: disk.root });
  expect(inB).toMatchObject({ stdout: "b/x.log\n", reports: [expect.stringMatching(/other files/)] });
});

test("a server searches a named file that it does not index, but leaves a large one to the command", async () => {
  const { disk, find } = await serve({
    ".ignore": "*.log",
    "a.log": "needle",
    "b.log": "needle\n".repeat(400_000),
  });
  expect(await find("needle", "a.log")).toBe("a.log\n");
  const large = await runAsking(["search", "-c", "needle", "b.log"], { cwd: disk.root });
  expect(large).toMatchObject({ stdout: "400000\n", reports: [expect.stringMatching(/large files/)] });
});

test("a workspace folder inside another is searched as a part of it", async () => {
  const { disk, server, find } = await serve({ "a.txt": "needle", "inner/b.txt": "needle" });
  server.changeFolders({ added: [disk.at("inner")] });
  await server.ready();
  expect(await find("needle")).toBe("a.txt\ninner/b.txt\n");
  expect(await find("needle", "inner")).toBe("inner/b.txt\n");
});

test("--rebuild, optimize and clear reach the window that writes the index, whatever it excludes", async () => {
  const files = { "a.txt": "needle", "a.log": "needle" };
  const { disk, indexDir, server, xun, find } = await serve(files, { exclude: ["*.log"] });
  const { indexPath } = (await server.status()).folders[0];
  const listSegments = () => fs.readdirSync(indexPath).filter((name) => name.endsWith(".seg"));
  disk.write("b.txt", "needle");
  expect(await xun("optimize")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^3 files indexed/),
  });
  const [optimized, ...others] = listSegments();
  expect(others).toEqual([]);
  await (await startServer({ folders: [disk.root], indexDir, settings: { exclude: ["*.log"] } })).ready();
  expect(await xun("index", "--rebuild")).toMatchObject({ status: 0, stderr: "" });
  const [rebuilt] = listSegments();
  expect(rebuilt).not.toBe(optimized);
  expect(await xun("clear")).toMatchObject({ status: 0, stdout: `Removed the index of ${disk.root}\n` });
  expect(fs.existsSync(`${indexPath}/${rebuilt}`) || fs.existsSync(`${indexPath}-2`)).toBe(false);
  expect(await find("needle")).toBe("a.log\na.txt\nb.txt\n");
  expect(await server.exactPaths("needle")).toEqual(["a.txt", "b.txt"]);
});

test("clear also reaches a second server, which has other excludes", async () => {
  const { disk, indexDir, server, xun } = await serve({ "a.txt": "needle" });
  const other = await startServer({ folders: [disk.root], indexDir, settings: { exclude: ["out"] } });
  await other.ready();
  await xun("optimize");
  const listSegments = () =>
    fs.readdirSync(indexDir, { recursive: true }).filter((name) => name.endsWith(".seg"));
  await other.request("xun/optimize", {});
  const before = listSegments();
  expect(before).toHaveLength(2);
  expect(await xun("clear")).toMatchObject({ status: 0, stderr: "" });
  expect(listSegments().filter((name) => before.includes(name))).toEqual([]);
  for (const each of [server, other]) expect(await each.ready()).toMatchObject({ files: 1 });
});

test("a terminal gets its colours and grouping, and a reader that leaves ends a listing quietly", async () => {
  const { inShell, onTerminal } = await serve(manyFiles(40, () => "needle in a line\n".repeat(500)));
  const args = ["search", "--limit", "1", "--max-lines", "1", "needle"];
  const shown = await onTerminal(args, SERVED_ENV);
  expect(shown).toContain(" answered\n");
  expect(shown.replace(/xun: server .*\n/, "")).toBe(await onTerminal(args, { XUN_NO_SERVER: "1" }));
  expect(await inShell(["search", "--vimgrep", "needle"], "| head -1", SERVED_ENV)).toMatchObject({
    status: 0,
    stdout: "d0/0.txt:1:1:needle in a line\n",
    stderr: expect.stringMatching(/^xun: server \d+ answered\n$/),
  });
});

test("xun watch answers until it is stopped, commits, and leaves nothing behind", async () => {
  const { disk, indexDir } = commandLine({ "a.txt": "needle" });
  const registry = tempFolder().root;
  const options = { cwd: disk.root, env: { XUN_RUNTIME_DIR: registry } };
  const watch = await startWatch(["--index-dir", indexDir], options);
  afterTest(() => watch.stop());
  expect(watch.greeting).toBe(`Watching 1 file in ${disk.root}.\n`);
  disk.write("b.txt", "needle");
  expect((await runServed(["search", "-c", "--sort", "path", "needle"], options)).stdout).toBe(
    "a.txt:1\nb.txt:1\n",
  );
  const elsewhere = await runAsking(["status", "--index-dir", tempFolder().root], options);
  expect(elsewhere).toMatchObject({ status: 0, reports: [expect.stringMatching(/another folder/)] });
  expect(await watch.stop("SIGINT")).toBe(0);
  expect(fs.readdirSync(registry)).toEqual([]);
  const stored = () =>
    fs.readdirSync(indexDir, { recursive: true }).filter((name) => !name.endsWith("checkpoint"));
  const committed = stored();
  await runXun(["search", "needle", "--index-dir", indexDir], options);
  expect([stored(), fs.readdirSync(registry)]).toEqual([committed, []]);
});
