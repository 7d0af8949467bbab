// This process holds files as a reader or a virus scanner would.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, it } from "mocha";
import { expect } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { EXCLUSIVE, hold } from "./hold.mjs";

/** A server whose first commit is through. */
async function committed(files) {
  const served = await serveFiles(files);
  const [{ indexPath }] = (await served.server.status()).folders;
  const manifest = path.join(indexPath, "manifest");
  await eventually(() => expect(fs.readFileSync(manifest, "utf8")).toContain('"id"'));
  return { ...served, indexPath, manifest };
}

const fetchStorage = async (server) => (await server.status()).folders[0].storage;

describe("A file that another program holds", () => {
  it("delays the commit that replaces it, with no warning", async () => {
    const { server, disk, manifest } = await committed({ "a.txt": "连接池" });
    const before = fs.readFileSync(manifest, "utf8");
    const release = hold(manifest, "r");
    disk.write("b.txt", "连接池");
    await eventually(() => expect(server.shown() || fs.existsSync(`${manifest}.tmp`)).toBeTruthy());
    await sleep(500);
    release();
    await eventually(() => expect(fs.readFileSync(manifest, "utf8")).not.toBe(before));
    expect([server.shown(), await fetchStorage(server)]).toEqual(["", "disk"]);
  });

  it("for long is named as the cause, and the index is saved when it is let go", async () => {
    const { server, disk, manifest } = await committed({ "a.txt": "连接池" });
    const release = hold(manifest, "r");
    disk.write("b.txt", "连接池");
    await eventually(() => expect(server.shown()).not.toBe(""));
    expect(server.shown()).toMatch(/cannot be saved .*another program holds/);
    expect(await server.exactPaths("连接池")).toEqual(["a.txt", "b.txt"]);
    release();
    await eventually(async () => expect(await fetchStorage(server)).toBe("disk"));
  });

  it("does not stop the index from being cleared", async () => {
    const { server, manifest } = await committed({ "a.txt": "连接池" });
    // The manifest shows while its rename still has it open. This is answered only when the writer has finished.
    await server.request("xun/optimize", {});
    const release = hold(manifest, EXCLUSIVE);
    await Promise.all([server.request("xun/clear", {}), sleep(700).then(release)]);
    await eventually(async () => expect(await server.exactPaths("连接池")).toEqual(["a.txt"]));
    expect(server.shown()).toBe("");
  });

  it("and that has ignore rules is applied once it is let go", async () => {
    const disk = tempFolder({ "d/a.txt": "连接池", "d/b.txt": "连接池", "d/.rgignore": "a.txt" });
    const release = hold(disk.at("d/.rgignore"), EXCLUSIVE);
    const server = await startServer({ folders: [disk.root] });
    await server.ready();
    release();
    await eventually(async () => expect(await server.exactPaths("连接池")).toEqual(["d/b.txt"]));
  });

  it("in the workspace is listed as skipped, and indexed once it is let go", async () => {
    const disk = tempFolder({ "a.txt": "连接池", "表格.csv": "连接池" });
    const release = hold(disk.at("表格.csv"), EXCLUSIVE);
    const server = await startServer({ folders: [disk.root] });
    await server.ready();
    expect(await server.request("xun/skipped", {})).toMatchObject([
      { path: "表格.csv", reason: expect.stringMatching(/^unreadable/) },
    ]);
    release();
    await eventually(async () => expect(await server.exactPaths("连接池")).toEqual(["a.txt", "表格.csv"]));
    expect(await server.request("xun/skipped", {})).toEqual([]);
  });
});
