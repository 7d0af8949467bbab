import { describe, it } from "mocha";
import { expect } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { runCase } from "../support/run-case.mjs";
import { manyFiles } from "../support/scratch.mjs";

const finds = (query, ...exact) => ({ query, exact });

describe("Watching", () => {
  it("follows files and folders as they are created, changed, renamed and deleted", () =>
    runCase({
      files: { "文档/旧.txt": "连接池" },
      steps: [
        ({ disk }) => disk.write("文档/设计/新.txt", "连接池"),
        finds("连接池", "文档/旧.txt", "文档/设计/新.txt"),
        ({ disk }) => disk.write("文档/设计/新.txt", "防火墙"),
        finds("防火墙", "文档/设计/新.txt"),
        ({ disk }) => disk.move("文档/旧.txt", "改名.txt"),
        finds("连接池", "改名.txt"),
        ({ disk }) => disk.move("文档", "资料"),
        finds("防火墙", "资料/设计/新.txt"),
        ({ disk }) => disk.write("资料/设计/新.txt", "数据库"),
        finds("数据库", "资料/设计/新.txt"),
        ({ disk }) => disk.remove("资料"),
        ({ server }) =>
          eventually(async () =>
            expect((await server.status()).folders).toMatchObject([{ files: 1, watching: "events" }]),
          ),
        ({ server }) => expect(server.shown()).toBe(""),
      ],
    }));

  it("finds every file of a burst of 600", async () => {
    const { disk, server } = await serveFiles({ "a.txt": "" });
    const files = manyFiles(600, () => "连接池");
    for (const [name, content] of Object.entries(files)) disk.write(name, content);
    await eventually(async () => expect((await server.status()).files).toBe(601));
    await eventually(async () =>
      expect(await server.exactPaths("连接池")).toEqual(Object.keys(files).sort()),
    );
  });

  it("knows a file by the URI that VS Code writes, and searches its unsaved text", async () => {
    const { disk, server } = await serveFiles({ "c++/文档.txt": "连接池" });
    const uri = disk
      .uri("c++/文档.txt")
      .replace(/\/([A-Z]):/, (_, drive) => `/${drive.toLowerCase()}%3A`)
      .replaceAll("+", "%2B");
    expect(await server.request("xun/why", { uri })).toMatchObject({ indexed: true });
    server.open(uri, "防火墙");
    await eventually(async () => expect(await server.exactPaths("防火墙")).toEqual(["c++/文档.txt"]));
    expect(await server.exactPaths("连接池")).toEqual([]);
  });
});
