import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { linuxTest, serveFiles } from "../support/fixtures.mjs";
import { readCommandLine, listDescendants } from "../support/processes.mjs";
import { checkSearch, runCase } from "../support/run-case.mjs";

// jieba splits this as 研究 生命 的 起源 until it is taught that 命的 is a far commoner word.
const FILES = { "a.txt": "研究生命的起源" };
const WORD = "命的";
const NOT_A_WORD = { query: WORD, options: { wholeWord: true }, exact: [] };
const A_WORD = { ...NOT_A_WORD, exact: ["a.txt"] };
const ENTRY = `${WORD} 90000000 n`;

async function untilSegmenter(server, state) {
  await eventually(async () => {
    await server.search("生命", { wholeWord: true });
    expect((await server.status()).segmenter.state).toBe(state);
  });
}

test("a user word applies, and stops applying, without a restart", () => {
  const whole = { query: "量子", options: { wholeWord: true } };
  return runCase({
    files: { "a.txt": "这是量子蛋糕的做法" },
    steps: [
      { ...whole, exact: ["a.txt"] },
      ({ server }) => server.configure({ userWords: ["量子蛋糕"] }),
      { ...whole, exact: [] },
      ({ server }) => server.configure({}),
      { ...whole, exact: ["a.txt"] },
    ],
  });
});

test.for([
  ["UTF-8", `${ENTRY}\n`],
  ["UTF-8 with a BOM and CRLF", `\ufeff${ENTRY}\r\n`],
  ["GBK", iconv.encode(`${ENTRY}\r\n云计算 5\r\n`, "gbk")],
  ["UTF-16", iconv.encode(`${ENTRY}\r\n`, "utf16le", { addBOM: true })],
])("a dictionary file in %s applies when it is saved, until it is deleted", ([, content]) =>
  runCase({
    files: FILES,
    settings: { exclude: [".xun-dict.txt"] },
    steps: [
      NOT_A_WORD,
      ({ disk }) => disk.write(".xun-dict.txt", content),
      A_WORD,
      ({ disk }) => disk.remove(".xun-dict.txt"),
      NOT_A_WORD,
    ],
  }),
);

test("a bad dictionary line is reported by number, and the others apply", async () => {
  const files = { ...FILES, "words.dict": `云计算\n坏词 1 n too many\n${ENTRY}` };
  const { server } = await serveFiles(files, {
    settings: { dictionaryFile: "words.dict", exclude: ["*.dict"] },
  });
  await eventually(() => checkSearch(server, A_WORD));
  expect(server.shown()).toMatch(/words\.dict.*\b2\b|\b2\b.*words\.dict/);
});

linuxTest("jieba is not started where there is no Han text", async () => {
  const { server } = await serveFiles({ "a.txt": "plain needle" });
  await checkSearch(server, { query: "plain needle", exact: ["a.txt"] });
  expect((await server.status()).segmenter.state).toBe("idle");
  expect(listDescendants(server.pid).map(readCommandLine).join()).not.toContain("jieba");
});

linuxTest("when jieba keeps being killed, the status says so and search goes on", async () => {
  const { server } = await serveFiles(FILES);
  await untilSegmenter(server, "jieba");
  await eventually(async () => {
    for (const pid of listDescendants(server.pid)) {
      if (readCommandLine(pid).includes("jieba")) process.kill(pid, "SIGKILL");
    }
    await server.search("生命", { wholeWord: true });
    expect((await server.status()).segmenter).toEqual({
      state: "fallback",
      reason: expect.stringMatching(/\S/),
    });
  });
  await checkSearch(server, { query: "起源", options: { wholeWord: true }, ranges: { "a.txt": ["0:5-7"] } });
});
