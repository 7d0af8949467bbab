import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, tempFolder } from "../support/fixtures.mjs";
import { Server } from "../support/server.mjs";

test("announces nothing before initialized, and the current status right after", async () => {
  const server = new Server();
  onTestFinished(() => server.kill());
  const rootUri = tempFolder({ "a.txt": "needle" }).uri();
  await server.request("initialize", { rootUri, initializationOptions: { indexDir: tempFolder().root } });
  await server.ready();
  expect(server.notifications.filter(({ method }) => method.startsWith("xun/"))).toEqual([]);
  server.notify("initialized", {});
  await eventually(() =>
    expect(server.received("xun/statusChanged")).toMatchObject([{ state: "ready", files: 1 }]),
  );
});

test.for([
  ["a file is added", ({ disk }) => disk.write("b.txt", "needle")],
  ["a file is deleted", ({ disk }) => disk.remove("a.txt")],
  ["an editor's text changes", ({ disk, server }) => server.open(disk.uri("a.txt"), "draft")],
  ["a folder is removed", ({ disk, server }) => server.changeFolders({ removed: [disk.root] })],
  ["folding changes", ({ server }) => server.configure({ foldHanVariants: false })],
])("says that results may have changed, and ends on the true status, when %s", async ([, change]) => {
  const { server, disk } = await serveFiles({ "a.txt": "needle" });
  const count = () => server.received("xun/indexChanged").length;
  // The build's last, throttled announcement must not be taken for the one expected.
  let before;
  do {
    before = count();
    await sleep(500);
  } while (count() > before);
  change({ disk, server });
  await eventually(async () => {
    expect(count()).toBeGreaterThan(before);
    const { state, files, skipped } = await server.status();
    expect(server.received("xun/statusChanged").at(-1)).toMatchObject({ state, files, skipped });
  });
});
