import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import iconv from "iconv-lite";
import { describe, it } from "mocha";
import { expect } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { listRefusals, planReplacement, replaceAll, sendEdits, undoAll } from "../support/replace.mjs";
import { EXCLUSIVE, hold } from "./hold.mjs";

const legacy = (word) => iconv.encode(`根据订单编号查询${word}的收货地址\r\n`, "gbk");

describe("Replacing on disk", () => {
  it("takes URIs as VS Code spells them, in any case, and can be undone", async () => {
    const { server, disk } = await serveFiles({ "文档/Old.txt": legacy("用户") });
    const [file] = await planReplacement(server, "用户", "老客户");
    const uri = file.uri.replace(/^file:\/\/\/(\w):/, (_, drive) => `file:///${drive.toLowerCase()}%3A`);
    const replaced = await sendEdits(server, [{ ...file, uri: uri.replace("Old", "OLD") }]);
    expect(fs.readFileSync(disk.at("文档/Old.txt"))).toEqual(legacy("老客户"));
    expect(await server.exactPaths("老客户")).toEqual(["文档/Old.txt"]);
    await undoAll(server, replaced);
    expect(fs.readFileSync(disk.at("文档/Old.txt"))).toEqual(legacy("用户"));
  });

  it("waits a moment for a held file, and names one that stays held or is read-only", async () => {
    const names = ["a.txt", "b.txt", "c.txt"];
    const { server, disk } = await serveFiles(Object.fromEntries(names.map((name) => [name, "old"])));
    const files = await planReplacement(server, "old", "new");
    const [releaseSoon, releaseLate] = ["a.txt", "b.txt"].map((name) => hold(disk.at(name), EXCLUSIVE));
    fs.chmodSync(disk.at("c.txt"), 0o444);
    const [outcomes] = await Promise.all([sendEdits(server, files), sleep(100).then(releaseSoon)]);
    releaseLate();
    expect(listRefusals(outcomes)).toEqual([undefined, "another program has locked it", "it is read-only"]);
    expect(names.map((name) => fs.readFileSync(disk.at(name), "utf8"))).toEqual(["new", "old", "old"]);
  });

  it("reaches ignored files", async () => {
    const { server } = await serveFiles({ ".gitignore": "依赖", "依赖/库/a.js": "old" });
    const ignored = { ignored: true };
    await eventually(async () => expect(await server.exactPaths("old", ignored)).toHaveLength(1));
    await replaceAll(server, "old", "new", ignored);
    expect(await server.exactPaths("new", ignored)).toEqual(["依赖/库/a.js"]);
  });
});
