import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { eventually } from "../support/eventually.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { createFolder } from "../support/scratch.mjs";
import { Server } from "../support/server.mjs";

const disk = createFolder({
  "books/one.md": "The Dark Knight Returns\nconfiguration, config",
  "books/two.md": "a night at the opera\nConfig",
  "books/three.md": "daylight knigt\nconfig",
  "src/lock.c": "spin_lock_irqsave(&lock);\nstd::vector items;\ngetUserName();",
  "src/form.py": "form = receive()",
  "my docs/zh.md": "连接数据库。数据库连接池很重要。检查防火墙，公式。\n数据结构",
  "my docs/zht.md": "設定檔案",
  "ja.txt": "データベースを使う",
  "ko.txt": "검색합니다",
});
const indexDir = createFolder();
let server;

beforeAll(async () => {
  server = await Server.start({ folders: [disk.root], indexDir: indexDir.root });
  await server.ready();
});

afterAll(async () => {
  await server?.kill();
  disk.dispose();
  indexDir.dispose();
});

describe("did you mean", () => {
  test.each([
    ["dark knigth", "dark knight"],
    ["Drak KNIGTH", "Dark KNIGHT"],
    ['"dark knigth"^2 -opra ext:md', '"dark knight"^2 -opra ext:md'],
    ["opera kight", "opera night"],
    ["dark knigt", "dark knight"],
    ["cnofiguratoin", "configuration"],
    ["spin_lcok_irqsave(", "spin_lock_irqsave("],
    ["spin_lovk_irqsave", "spin_lock_irqsave"],
    ["getusernmae", "getUserName"],
    ["getUesrNam", "getUserName"],
    ["std::vectro", "std::vector"],
    ["树据库", "数据库"],
    ["攻势", "公式"],
    ["链接池 放火墙", "连接池 防火墙"],
    ["設訂檔案", "設定檔案"],
  ])("%s suggests %s", async (query, suggestion) => {
    expect((await server.search(query)).suggestion).toBe(suggestion);
  });

  test("keeps the files' capitals when case matters", async () => {
    expect((await server.search("retruns", { caseSensitive: true })).suggestion).toBe("Returns");
  });

  test.each(["dark knight", "knigth ext:c", "opera knigth dark", "zzzzqq", "regex:knigth", "天气"])(
    "%s suggests nothing",
    async (query) => {
      expect((await server.search(query)).suggestion).toBeUndefined();
    },
  );
});

describe("completion", () => {
  const complete = (query, limit) => server.request("xun/complete", { query, limit });

  test.each([
    ["conf", ["config", "configuration"]],
    ["config", ["configuration"]],
    ["spin_lo", ["spin_lock_irqsave"]],
    ["getu", ["getUserName"]],
    ["a std::vec", ["a std::vector"]],
    ['(x OR "the ope', ['(x OR "the opera']],
    ["heading：Ret", ["heading：Returns"]],
    ["防火", ["防火墙"]],
    ["設定檔", ["設定檔案"]],
    ["データ", ["データベース"]],
    ["검색", ["검색합니다"]],
    ["x mod", ["x modified:"]],
    ["x sort:-", ["x sort:-path", "x sort:-modified", "x sort:-size"]],
    ["def:getu", ["def:getUserName"]],
    ["x in:co", ["x in:code", "x in:comment"]],
    ["x -is：", ["x -is：test", "x -is：doc", "x -is：generated", "x -is：vendored"]],
    ["x is:op", []],
    ["-lang:py", ["-lang:python"]],
    ["path:my", ['path:"/my docs/**"']],
    ["", []],
    ["conf ", []],
    ['"conf"', []],
    ["regex:conf", []],
  ])("%j becomes %j", async (query, queries) => {
    // jieba may still be loading.
    await eventually(async () => expect((await complete(query)).map((one) => one.query)).toEqual(queries));
  });

  test("gives the commonest first, up to the limit, with the term and the whole query", async () => {
    expect(await complete("dark -conf", 1)).toEqual([{ term: "config", query: "dark -config" }]);
    expect((await complete("lang:", 1))[0].term).toBe("lang:markdown");
    await eventually(async () => expect((await complete("数据"))[0].term).toBe("数据库"));
  });
});

test("each facet's filter narrows the search to as many files as it counts", async () => {
  const ages = { "a.py": 0, "src/b.py": 3, "src/c.ts": 20, 'we"ird [x]/d.md': 100, "x/src/e.md": 1000 };
  const workspace = await serveFiles(Object.fromEntries(Object.keys(ages).map((name) => [name, "needle"])));
  for (const [name, days] of Object.entries(ages)) {
    const time = new Date(Date.now() - days * 86_400_000);
    fs.utimesSync(workspace.disk.at(name), time, time);
  }
  await workspace.server.request("xun/reindex", {});
  const { facets } = await workspace.server.search("needle", { facets: true });
  const counts = (name) => facets[name].map(({ value, count }) => `${value}=${count}`);
  expect(counts("language")).toEqual(["markdown=2", "python=2", "typescript=1"]);
  expect(counts("folder")).toEqual(["src=2", "=1", 'we"ird [x]=1', "x=1"]);
  expect(counts("age")).toEqual(["day=1", "week=1", "month=1", "year=1", "older=1"]);
  for (const { filter, count } of Object.values(facets).flat()) {
    expect(await workspace.server.exactPaths(`needle ${filter}`), filter).toHaveLength(count);
  }
});

test.each([
  [
    "English",
    "the scheduler picks the next task",
    "the task that the scheduler woke",
    "the weather",
    "scheduler",
  ],
  ["Chinese", "我们的防火墙规则", "我们检查防火墙", "我们的天气", "防火墙"],
  ["Japanese", "これはデータベースです", "データベースをつかいます", "これはペンです", "データベース"],
  ["Korean", "방화벽을 설정합니다", "방화벽은 중요합니다", "날씨가 좋습니다", "방화벽"],
])("a similar file in %s is found by a telling word", async (_, text, like, unlike, keyword) => {
  const workspace = await serveFiles({
    "text.txt": text,
    "like.txt": like,
    "a.txt": unlike,
    "b.txt": unlike,
  });
  await eventually(async () => {
    const { hits, keywords } = await workspace.server.request("xun/similar", {
      uri: workspace.disk.uri("text.txt"),
    });
    expect(hits[0].path).toBe("like.txt");
    expect(keywords.slice(0, 2)).toContain(keyword);
  });
});
