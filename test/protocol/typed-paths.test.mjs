// Paths and URIs in other spellings than the server's own. The cases for one folder are in ../support/cases/paths.mjs.
import fs from "node:fs";
import { expect, test } from "vitest";
import { URI } from "vscode-uri";
import { alike } from "../support/cases/builders.mjs";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";

const homeAt = ({ root }) => ({ HOME: root, USERPROFILE: root });

async function serve(options) {
  const server = await startServer(options);
  await server.ready();
  return server;
}

test("among several folders, a path on disk or ./FOLDER names files of one alone", async () => {
  const disk = tempFolder(alike(["web/src/a", "web/b", "api/src/a", "api/b"], "needle"));
  const server = await serve({ folders: [disk.at("web"), disk.at("api")], env: homeAt(disk) });
  const found = async (query, options) => {
    const { hits, total, notices } = await server.search(query, options);
    expect({ total, notices }).toEqual({ total: hits.length, notices: undefined });
    return hits.map(({ uri }) => uri).sort();
  };
  for (const glob of [disk.at("api/src"), "./api/src", ".\\api\\src", "~/api/src", "../api/src"]) {
    const others = ["api/b", "web/b", "web/src/a"].map(disk.uri);
    expect(await found("needle", { include: [glob] }), glob).toEqual([disk.uri("api/src/a")]);
    expect(await found(`needle path:"${glob}"`), glob).toEqual([disk.uri("api/src/a")]);
    expect(await found("needle", { exclude: [glob] }), glob).toEqual(others);
    expect(await found("needle", { filters: [`needle -path:"${glob}"`] }), glob).toEqual(others);
  }
  expect(await found("needle", { include: [disk.root] })).toHaveLength(4);
});

test("a name that is also the start of the folder's own path still means the name", async () => {
  const disk = tempFolder({ "a.txt": "needle", "b.txt~": "needle" });
  const top = disk.root.split(/[\\/]/)[1];
  disk.write(`${top}/c.txt`, "needle");
  const server = await serve({ folders: [disk.root], env: homeAt(disk) });
  expect(await server.exactPaths(`needle path:/${top}/**`)).toEqual([`${top}/c.txt`]);
  expect(await server.exactPaths("needle", { include: [`/${top}`] })).toEqual([`${top}/c.txt`]);
  expect(await server.exactPaths("needle", { exclude: [`/${top}`] })).toEqual(["a.txt", "b.txt~"]);
  expect(await server.exactPaths("needle path:~")).toEqual(["b.txt~"]);
});

test("~ is the home folder in indexDir, dictionaryFile, exclude and cluster.caFile", async () => {
  const home = tempFolder({ "words.txt": "two words 5 x y", ...alike(["shop/a", "shop/out/b"], "needle") });
  const settings = { dictionaryFile: "~/words.txt", exclude: ["~/shop/out"] };
  const server = await serve({ folders: [home.at("shop")], indexDir: "~/idx", settings, env: homeAt(home) });
  expect((await server.status()).folders[0].indexPath).toContain(home.at("idx"));
  await eventually(() => expect(fs.readdirSync(home.at("idx"))).toHaveLength(1));
  expect(server.shown()).toContain(home.at("words.txt"));
  expect(await server.exactPaths("needle")).toEqual(["a"]);

  // The file is missing, so no connection is tried.
  server.configure({ cluster: { url: "https://127.0.0.1:1", caFile: "~/missing.pem" } });
  await expect(server.search("needle")).rejects.toThrow(home.at("missing.pem"));
});

test("an exclude setting that lies outside every folder is logged", async () => {
  const { server } = await serveFiles({ a: "needle" }, { settings: { exclude: ["Q:\\other\\out", "/out"] } });
  expect(server.logged().match(/\S+(?= is outside the folders)/g)).toEqual(["Q:\\other\\out"]);
  expect(server.shown()).toBe("");
});

const FOLDER = "c++/@types (新)";
const asEditor = (disk, name) => URI.file(disk.at(name)).toString();

test("a folder's own settings, and its removal, hold in any spelling of its URI", async () => {
  const disk = tempFolder(alike([`${FOLDER}/a`, `${FOLDER}/b`], "needle"));
  const uri = asEditor(disk, FOLDER);
  expect(uri).not.toBe(disk.uri(FOLDER));
  const server = await serve({
    folders: [disk.at(FOLDER)],
    settings: { folders: { [uri]: { exclude: ["a"] } } },
  });
  expect(await server.exactPaths("needle")).toEqual(["b"]);
  server.configure({ folders: { [`${disk.uri(FOLDER)}/`]: { exclude: ["b"] } } });
  await eventually(async () => expect(await server.exactPaths("needle")).toEqual(["a"]));
  server.notify("workspace/didChangeWorkspaceFolders", { event: { removed: [{ uri }] } });
  expect(await server.exactPaths("needle")).toEqual([]);
});

test("an open document is one, however each message spells its URI", async () => {
  const name = `${FOLDER}/a.txt`;
  const { disk, server } = await serveFiles({ [name]: "saved" });
  server.open(asEditor(disk, name), "opened");
  const uri = disk.uri(name);
  expect(await server.request("xun/content", { uri })).toEqual({ text: "opened" });
  server.notify("textDocument/didChange", {
    textDocument: { uri, version: 2 },
    contentChanges: [{ text: "edited" }],
  });
  const { hits } = await server.search("edited", { within: asEditor(disk, FOLDER) });
  expect(hits.map((hit) => hit.uri)).toEqual([uri]);
  server.close(uri);
  expect(await server.exactPaths("edited OR opened")).toEqual([]);
  expect(await server.request("xun/why", { uri: asEditor(disk, name) })).toMatchObject({ indexed: true });
});
