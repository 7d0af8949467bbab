import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";

const findUris = async (server, options) =>
  (await server.search("needle", options)).hits.map((hit) => hit.uri).sort();

async function twoFolders(createSettings) {
  const disk = tempFolder({
    "one/a.txt": "needle",
    "one/b.log": "needle",
    "two/a.txt": "needle",
    "two/b.log": "needle",
  });
  const server = await startServer({
    folders: [disk.at("one"), disk.at("two")],
    settings: createSettings?.(disk),
  });
  await server.ready();
  return { disk, server };
}

test("searches a folder that is added, and forgets one that is removed", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "needle" });
  const other = tempFolder({ "b.txt": "needle" });
  server.changeFolders({ added: [other.root] });
  expect((await server.ready()).files).toBe(2);
  expect(await server.exactPaths("needle")).toEqual(["a.txt", "b.txt"]);

  server.changeFolders({ removed: [disk.root] });
  expect((await server.search("needle")).hits).toMatchObject([
    { path: "b.txt", repo: path.basename(other.root) },
  ]);

  disk.write("c.txt", "needle");
  server.changeFolders({ added: [disk.root] });
  expect((await server.ready()).folders.map((folder) => folder.storage)).toEqual(["disk", "disk"]);
  expect(await server.exactPaths("needle")).toEqual(["a.txt", "b.txt", "c.txt"]);
});

test("takes two spellings of a URI for one folder", async () => {
  const disk = tempFolder({ "文档 1/a.txt": "needle" });
  const server = await startServer({ folders: [disk.at("文档 1")] });
  const respelt = [{ uri: `file://${disk.at("文档 1")}/`, name: "文档" }];
  server.notify("workspace/didChangeWorkspaceFolders", { event: { added: respelt, removed: [] } });
  await server.ready();
  expect(await server.exactPaths("needle")).toEqual(["a.txt"]);
  server.changeFolders({ removed: [disk.at("文档 1")] });
  expect(await server.exactPaths("needle")).toEqual([]);
});

test("lists a file once when one folder lies inside another", async () => {
  const disk = tempFolder({ "a.txt": "needle", "sub/b.txt": "needle" });
  const server = await startServer({ folders: [disk.root, disk.at("sub")] });
  await server.ready();
  expect(await findUris(server)).toEqual([disk.uri("a.txt"), disk.uri("sub/b.txt")]);
});

test("keeps files of the same path apart, and searches within one folder", async () => {
  const { server, disk } = await twoFolders();
  expect(await findUris(server)).toHaveLength(4);
  expect(await findUris(server, { within: disk.uri("two") })).toEqual([
    disk.uri("two/a.txt"),
    disk.uri("two/b.log"),
  ]);
});

test("gives a folder its own settings", async () => {
  const { server, disk } = await twoFolders(({ uri }) => ({
    folders: { [uri("one")]: { exclude: ["*.log"] } },
  }));
  expect(await findUris(server)).toEqual(["one/a.txt", "two/a.txt", "two/b.log"].map(disk.uri));
});

test("says that a folder which is not on disk is not searched, and searches the rest", async () => {
  const disk = tempFolder({ "a.txt": "needle" });
  const workspaceFolders = [
    { uri: "memfs:/project", name: "project" },
    { uri: disk.uri(), name: "disk" },
  ];
  const server = await startServer({ initialize: { workspaceFolders } });
  await server.ready();
  expect(server.shown()).toMatch(/memfs:\/project .*not searched/);
  expect(await server.exactPaths("needle")).toEqual(["a.txt"]);
});

test("gets ready on a folder that does not exist, and indexes it once it does", async () => {
  const disk = tempFolder({ "staged/a.txt": "needle" });
  const server = await startServer({ folders: [disk.at("later")], settings: { pollSeconds: 1 } });
  expect((await server.ready()).files).toBe(0);
  expect(fs.existsSync(disk.at("later"))).toBe(false);
  disk.move("staged", "later");
  await eventually(async () => expect(await server.exactPaths("needle")).toEqual(["a.txt"]));
});
