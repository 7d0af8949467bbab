import fs from "node:fs";
import { describe, it } from "mocha";
import { expect } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";

const ON_MAPPED_DRIVE = { NODE_OPTIONS: `--import=${new URL("mapped-drive-preload.mjs", import.meta.url)}` };

describe("Disks", () => {
  it("a mapped drive whose share the editor refuses is searched, saved and polled", async () => {
    const { server, disk } = await serveFiles(
      { "文档/a.txt": "连接池", ".gitignore": "*.log", "a.log": "连接池" },
      { env: ON_MAPPED_DRIVE, settings: { pollSeconds: 0.2 } },
    );
    expect(await server.exactPaths("连接池")).toEqual(["文档/a.txt"]);
    disk.write("文档/b.txt", "连接池");
    await eventually(async () => expect(await server.exactPaths("连接池")).toHaveLength(2));
    expect(await server.request("xun/why", { uri: disk.uri("文档/b.txt") })).toMatchObject({ indexed: true });
    expect((await server.status()).folders).toMatchObject([{ storage: "disk", watching: "poll" }]);
    expect(server.shown()).toMatch(/^Cannot watch .*security\.allowedUNCHosts[^\n]*$/);
  });

  it("a file that takes no room is not taken for a cloud placeholder", async () => {
    const disk = tempFolder({ "小.txt": "连接池", "稀疏.dat": "" });
    fs.truncateSync(disk.at("稀疏.dat"), 2 ** 20);
    const server = await startServer({ folders: [disk.root] });
    await server.ready();
    expect(await server.exactPaths("连接池")).toEqual(["小.txt"]);
    expect(await server.request("xun/skipped", {})).toMatchObject([{ path: "稀疏.dat", reason: "binary" }]);
  });
});
