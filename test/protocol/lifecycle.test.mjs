import { spawn } from "node:child_process";
import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { ErrorCodes } from "vscode-languageserver-protocol";
import { MANIFEST } from "../support/binary.mjs";
import { eventually } from "../support/eventually.mjs";
import { refusal } from "../support/failures.mjs";
import { linuxTest, serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { listDescendants, isRunning } from "../support/processes.mjs";
import { Server } from "../support/server.mjs";

const FILES = { "a.txt": "needle" };

function uninitialized() {
  const server = new Server();
  onTestFinished(() => server.kill());
  return server;
}

test("names itself, and asks for incremental edits, saves and folder changes", async () => {
  const server = await startServer({});
  expect(server.initializeResult).toEqual({
    serverInfo: { name: "xun-search", version: MANIFEST.version },
    capabilities: {
      textDocumentSync: { openClose: true, change: 2, save: true },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      workspaceSymbolProvider: true,
    },
  });
});

test.for([
  ["only a rootUri", (disk) => ({ workspaceFolders: null, rootUri: disk.uri() })],
  ["a rootUri and an empty list of folders", (disk) => ({ workspaceFolders: [], rootUri: disk.uri() })],
  ["only a rootPath", (disk) => ({ workspaceFolders: undefined, rootPath: disk.root })],
  [
    "a folder with a trailing slash and no name",
    (disk) => ({ workspaceFolders: [{ uri: `${disk.uri()}/` }] }),
  ],
  ["no capabilities field", (disk) => ({ capabilities: undefined, rootUri: disk.uri() })],
])("serves a client that sends %s", async ([, createParams]) => {
  const disk = tempFolder(FILES);
  const server = await startServer({ initialize: createParams(disk) });
  await server.ready();
  expect((await server.search("needle")).hits).toMatchObject([{ uri: disk.uri("a.txt"), path: "a.txt" }]);
});

test("is ready, with nothing to find, when there is no folder", async () => {
  const server = await startServer({});
  expect(await server.ready()).toMatchObject({ files: 0, folders: [] });
  expect(await server.search("needle")).toMatchObject({ hits: [], total: 0, complete: true });
});

test("refuses requests before initialize, a second initialize, and requests after shutdown", async () => {
  const server = uninitialized();
  await expect(server.status()).rejects.toMatchObject({ code: ErrorCodes.ServerNotInitialized });
  await server.request("initialize", { capabilities: {} });
  await expect(server.request("initialize", {})).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  expect(await server.request("shutdown")).toBeNull();
  await expect(server.status()).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
});

test.for([
  [{ initializationOptions: { indexDir: 7 } }, /initializationOptions\.indexDir must be a string/],
  [{ initializationOptions: "fast" }, /initializationOptions must be an object/],
  [{ workspaceFolders: [{ name: "src" }] }, /workspaceFolders\[0\]\.uri is missing/],
  [{ rootUri: "/home/src" }, /rootUri must be a URI/],
])("names the wrong field of initialize %j, and accepts a second try", async ([params, message]) => {
  const server = uninitialized();
  await expect(server.request("initialize", params)).rejects.toMatchObject(refusal(message));
  await server.request("initialize", {});
  expect((await server.ready()).files).toBe(0);
});

test("exits with 0 after shutdown, and with 1 without it", async () => {
  expect(await (await serveFiles(FILES)).server.stop()).toBe(0);
  const { server } = await serveFiles(FILES);
  server.notify("exit");
  expect(await server.exited).toBe(1);
});

test("exits when the process that the client named has gone", async () => {
  const parent = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  onTestFinished(() => parent.kill());
  const { server } = await serveFiles(FILES, { initialize: { processId: parent.pid } });
  parent.kill();
  expect(await server.exited).toBe(1);
});

linuxTest.for([
  ["its input closes", (server) => server.process.stdin.end()],
  ["it is shut down", (server) => server.stop()],
  ["it is killed", (server) => server.kill()],
])("leaves no process behind when %s", async ([, end]) => {
  const { server } = await serveFiles({ "a.txt": "研究生命的起源" });
  await eventually(async () => {
    await server.search("研究生");
    expect((await server.status()).segmenter.state).toBe("jieba");
  });
  const family = [server.pid, ...listDescendants(server.pid)];
  expect(family.length).toBeGreaterThan(1);
  await end(server);
  await eventually(() => expect(family.filter(isRunning)).toEqual([]));
});

test("keeps the index where --index-dir says when the client names no place", async () => {
  const index = tempFolder();
  const { server } = await serveFiles(FILES, { indexDir: null, args: ["--index-dir", index.root] });
  expect((await server.status()).folders[0].indexPath).toContain(index.root);
});

test("keeps the index in the user's cache folder by default, and writes nothing in the workspace", async () => {
  const home = tempFolder().root;
  const env = { HOME: home, XDG_CACHE_HOME: home, LOCALAPPDATA: home };
  const { server, disk } = await serveFiles(FILES, { indexDir: null, env });
  expect((await server.status()).folders[0].indexPath).toContain(home);
  await server.stop();
  expect(fs.readdirSync(disk.root)).toEqual(["a.txt"]);
});
