import { test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { checkSearch } from "../support/run-case.mjs";

function replace(server, uri, [line, from, to], text) {
  const range = { start: { line, character: from }, end: { line, character: to } };
  server.notify("textDocument/didChange", {
    textDocument: { uri, version: 2 },
    contentChanges: [{ range, text }],
  });
}

test("the very next search sees an incremental edit, placed by UTF-16 columns", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "one\n😀 old end" });
  server.open(disk.uri("a.txt"), "one\n😀 old end");
  replace(server, disk.uri("a.txt"), [1, 3, 6], "新的\n内容");
  await checkSearch(server, { query: "内容", exact: ["a.txt"], ranges: { "a.txt": ["2:0-2"] } });
  await checkSearch(server, { query: "old", exact: [] });
});

test("a saved text stays found after its editor closes", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "before" });
  server.open(disk.uri("a.txt"), "afterwards");
  disk.write("a.txt", "afterwards");
  server.notify("textDocument/didSave", { textDocument: { uri: disk.uri("a.txt") } });
  server.close(disk.uri("a.txt"));
  await eventually(() => checkSearch(server, { query: "afterwards", exact: ["a.txt"] }));
  await checkSearch(server, { query: "before", exact: [] });
});

test("unsaved text outlasts a change on disk and a reindex", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "saved" });
  server.open(disk.uri("a.txt"), "draft");
  disk.write("a.txt", "overwritten");
  await server.request("xun/reindex", {});
  await checkSearch(server, { query: "draft", exact: ["a.txt"] });
  await checkSearch(server, { query: "overwritten", exact: [] });
});

test("unsaved text never reaches the stored index", async () => {
  const { server, disk, indexDir } = await serveFiles({ "a.txt": "saved" });
  server.open(disk.uri("a.txt"), "draft");
  await checkSearch(server, { query: "draft", exact: ["a.txt"] });
  await server.stop();
  const next = await startServer({ folders: [disk.root], indexDir });
  await next.ready();
  await checkSearch(next, { query: "saved", exact: ["a.txt"] });
  await checkSearch(next, { query: "draft", exact: [] });
});

test("opening an ignored, outside or virtual document adds no hit", async () => {
  const { server, disk } = await serveFiles({ ".gitignore": "*.log", "a.log": "x", "a.txt": "needle" });
  for (const uri of [
    disk.uri("a.log"),
    tempFolder({ "b.txt": "x" }).uri("b.txt"),
    `git:${disk.at("a.txt")}`,
  ]) {
    server.open(uri, "draft");
  }
  await checkSearch(server, { query: "draft", exact: [] });
  await checkSearch(server, { query: "needle", exact: ["a.txt"] });
});
