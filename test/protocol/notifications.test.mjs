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
  const { server, disk, indexDir } = await serveFiles({ "a.txt": "needle" });
  await server.stop();
  // A restart with nothing to read has no announcements of its own to confuse with the one expected.
  const quiet = await Server.start({ folders: [disk.root], indexDir });
  onTestFinished(() => quiet.kill());
  await quiet.ready();
  await eventually(() => expect(quiet.received("xun/statusChanged").at(-1)?.state).toBe("ready"));
  const before = quiet.received("xun/indexChanged").length;
  change({ disk, server: quiet });
  await eventually(async () => {
    expect(quiet.received("xun/indexChanged").length).toBeGreaterThan(before);
    const { state, files, skipped } = await quiet.status();
    expect(quiet.received("xun/statusChanged").at(-1)).toMatchObject({ state, files, skipped });
  });
});
