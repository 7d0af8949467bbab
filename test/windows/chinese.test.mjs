import path from "node:path";
import { describe, it } from "mocha";
import { expect } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { checkSearch } from "../support/run-case.mjs";

const FILES = {
  "文档/生物.txt": "研究生命的起源",
  "文档/食谱.txt": "这是量子蛋糕的做法",
  "南京.txt": "南京市长江大桥",
};
const SETTINGS = { exclude: [".xun-dict.txt"] };

describe("Chinese words, in a host named Code.exe", () => {
  it("are cut by jieba, with user words and no warning", async () => {
    const { server, disk } = await serveFiles(FILES, { settings: SETTINGS });
    expect(path.basename(server.process.spawnfile)).toBe("Code.exe");
    // While jieba loads, another segmenter answers.
    const expectWholeWordHits = (query, ...exact) =>
      eventually(async () => {
        await server.search(query, { wholeWord: true });
        expect((await server.status()).segmenter.state).toBe("jieba");
        await checkSearch(server, { query, options: { wholeWord: true }, exact });
        expect((await server.status()).segmenter.state).toBe("jieba");
      });
    await expectWholeWordHits("起源", "文档/生物.txt");
    await expectWholeWordHits("究生");
    await expectWholeWordHits("南京市", "南京.txt");
    await expectWholeWordHits("市长");
    await expectWholeWordHits("量子", "文档/食谱.txt");

    server.configure({ ...SETTINGS, userWords: ["量子蛋糕"] });
    await expectWholeWordHits("量子");
    disk.write(".xun-dict.txt", "\ufeff生命的起源\r\n");
    await expectWholeWordHits("起源");
    expect(server.shown()).toBe("");
    expect(await server.stop()).toBe(0);
  });
});
