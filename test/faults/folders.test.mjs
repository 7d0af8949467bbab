// Workspace folders that overlap, come and go.
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { finds, project } from "./support/fixtures.mjs";

test.for([
  ["a folder and a link to it", ["real", "link"], ["a.txt", "sub/b.txt"]],
  ["a folder and a link to a folder in it", ["real", "sublink"], ["a.txt", "b.txt"]],
  ["a link, and a folder in what it leads to", ["link", "real/sub"], ["a.txt", "b.txt"]],
])("lists each file once for %s, also while it is edited by another path", async ([, folders, paths]) => {
  const disk = tempFolder({ "real/a.txt": "needle", "real/sub/b.txt": "needle" });
  disk.link("link", "real");
  disk.link("sublink", "real/sub");
  const server = await startServer({ folders: folders.map(disk.at) });
  await server.ready();
  expect(await server.exactPaths("needle")).toEqual(paths);
  server.open(disk.uri("link/sub/b.txt"), "draft");
  expect(await server.exactPaths("draft")).toEqual([paths[1]]);
  expect(await server.exactPaths("needle")).toEqual([paths[0]]);
});

test("hands files and unsaved texts to an inner folder that is added, and takes them back", async () => {
  const { server, disk } = await serveFiles({ "sub/a.txt": "needle", "sub/b.txt": "saved" });
  server.open(disk.uri("sub/b.txt"), "needle");
  await finds(server, "needle", ["sub/a.txt", "sub/b.txt"]);
  server.changeFolders({ added: [disk.at("sub")] });
  await server.ready();
  expect(await server.exactPaths("needle")).toEqual(["a.txt", "b.txt"]);
  server.changeFolders({ removed: [disk.at("sub")] });
  await server.ready();
  expect(await server.exactPaths("needle")).toEqual(["sub/a.txt", "sub/b.txt"]);
});

test("survives a folder being removed and added again in quick succession, during a build and a reindex", async () => {
  const { workspace, start } = project(1, 200);
  const { root } = workspace.addBallast().disk;
  const server = await start();
  for (let round = 0; round < 6; round++) {
    const reindex = server.request("xun/reindex", {});
    if (round % 2 === 1) await server.search("user");
    server.changeFolders({ removed: [root] });
    server.changeFolders({ added: [root] });
    await reindex;
  }
  expect((await server.ready()).folders).toMatchObject([{ files: 200, storage: "disk" }]);
  await workspace.check(server);
  workspace.write("a.txt", "needle");
  await finds(server, "needle", ["a.txt"]);
  expect(server.shown()).toBe("");
});

test("answers under a folder's new name at once", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "needle" });
  const [before] = (await server.search("needle")).hits;
  server.notify("workspace/didChangeWorkspaceFolders", {
    event: {
      removed: [{ uri: disk.uri(), name: before.repo }],
      added: [{ uri: disk.uri(), name: "renamed" }],
    },
  });
  expect((await server.search("needle")).hits).toMatchObject([{ path: "a.txt", repo: "renamed" }]);
});

test("says that a root has vanished, and searches it again when it returns", async () => {
  const disk = tempFolder({ "root/a.txt": "needle" });
  const server = await startServer({ folders: [disk.at("root")], settings: { pollSeconds: 1 } });
  await server.ready();
  disk.move("root", "away");
  await eventually(() => expect(server.shown()).toMatch(/is missing/));
  await finds(server, "needle", []);
  disk.write("away/b.txt", "needle");
  disk.move("away", "root");
  await finds(server, "needle", ["a.txt", "b.txt"]);
  disk.write("root/c.txt", "needle");
  await finds(server, "needle", ["a.txt", "b.txt", "c.txt"]);
});
