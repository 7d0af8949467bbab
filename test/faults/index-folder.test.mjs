// Where indexes are kept, and what else may be there.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { runXun } from "../support/cli.mjs";
import { linuxTest, startServer, tempFolder } from "../support/fixtures.mjs";
import { finds, project } from "./support/fixtures.mjs";
import { indexIn } from "./support/stored.mjs";

const listing = (folder) => fs.readdirSync(folder, { recursive: true }).sort();

function age(folder, days) {
  const then = new Date(Date.now() - days * 86_400_000);
  fs.utimesSync(folder, then, then);
}

linuxTest("keeps its folders and files from other users, whatever the umask", async () => {
  const { indexDir, serve } = project(1);
  const launcher = ["sh", "-c", 'umask 0; exec "$@"', "sh"];
  await (await serve({ indexDir: path.join(indexDir, "cache"), launcher })).stop();
  const modes = listing(indexDir).map((name) => fs.statSync(path.join(indexDir, name)).mode.toString(8));
  expect(modes).toEqual(["40700", "40700", "100600", "100600"]);
});

test("removes an index unused for two months, but not a younger one, one in use or another's folder", async () => {
  const home = tempFolder({ "xun-notes/manifest": "mine" });
  const buildIndex = async (disk) => {
    const server = await startServer({ folders: [disk.root], indexDir: home.root });
    await server.ready();
    await server.request("xun/optimize", {});
    return { server, folder: (await server.status()).folders[0].indexPath };
  };
  const [old, young, running] = await Promise.all(
    [1, 2, 3].map(() => buildIndex(tempFolder({ "a.txt": "a" }))),
  );
  await Promise.all([old.server.stop(), young.server.stop()]);
  for (const folder of [old.folder, running.folder, home.at("xun-notes")]) age(folder, 61);
  age(young.folder, 59);
  const runElsewhere = () => runXun(["index", tempFolder().root, "--index-dir", home.root]);
  const kept = () => [old, young, running].map(({ folder }) => fs.existsSync(folder));

  await runElsewhere();
  expect(kept()).toEqual([false, true, true]);
  await running.server.stop();
  await runElsewhere();
  expect(kept()).toEqual([false, true, true]);
  expect(listing(home.at("xun-notes"))).toEqual(["manifest"]);
});

test("clearing removes only Xun's own files, even from the index's own folder", async () => {
  const { indexDir, xun, serve } = project(2);
  for (const name of ["manifest", "0123456789abcdef.seg"])
    fs.writeFileSync(path.join(indexDir, name), "mine");
  const before = listing(indexDir);
  await xun("index");
  await xun("clear");
  expect(listing(indexDir)).toEqual(before);

  await xun("index");
  const strays = ["lock.txt", "notes.seg"];
  for (const name of strays) fs.writeFileSync(path.join(indexIn(indexDir), name), "mine");
  const server = await serve();
  await server.request("xun/clear", {});
  await server.stop();
  expect(await xun("clear")).toMatchObject({ status: 0 });
  expect(listing(indexIn(indexDir))).toEqual(strays);
});

test.for([
  ["a folder in the workspace", "real", "real/docs"],
  ["the workspace itself", "real", "real"],
  ["a folder in a workspace that is opened by a link", "link", "real/docs"],
])("with its indexes in %s, searches the files there but not the indexes", async ([, opened, indexDir]) => {
  const disk = tempFolder({ "real/docs/a.txt": "needle", "other/b.txt": "needle" });
  disk.link("link", "real");
  await runXun(["index", disk.at("other"), "--index-dir", disk.at(indexDir)]);
  const server = await startServer({ folders: [disk.at(opened)], indexDir: disk.at(indexDir) });
  await server.ready();
  await server.request("xun/optimize", {});
  await server.request("xun/reindex", {});
  expect(await server.ready()).toMatchObject({ files: 1, skipped: 0 });
  await finds(server, "needle", ["docs/a.txt"]);
});
