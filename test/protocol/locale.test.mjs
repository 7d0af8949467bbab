import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { describe, expect, test } from "vitest";
import {
  afterTest,
  commandLine,
  linuxTest,
  serveFiles,
  startServer,
  tempFolder,
} from "../support/fixtures.mjs";
import { listDescendants, readCommandLine } from "../support/processes.mjs";
import { eventually } from "../support/eventually.mjs";
import { listRefusals, planReplacement, sendEdits, undoAll } from "../support/replace.mjs";
import { tempProbe } from "../faults/support/fixtures.mjs";

const CHINESE = { initialize: { locale: "zh-cn" } };
const FILES = { "a.txt": "needle\n" };

const failureOf = (request) =>
  request.then(
    () => expect.unreachable("The request succeeded."),
    ({ code, message }) => ({ code, message }),
  );
const messageOf = async (request) => (await failureOf(request)).message;

describe("the locale", () => {
  const [english, chinese] = [
    "The regular expression /[a/ is not valid: a [ is not closed.",
    "正则表达式 /[a/ 无效：[ 没有闭合。",
  ];

  test.each([
    ...["zh-cn", "zh-CN", "zh", "zh-Hans", "zh-Hans-HK", "zh_CN.UTF-8"].map((locale) => [locale, chinese]),
    ...[undefined, null, 5, "en", "ja", "zh-tw", "zh-hk", "zh-Hant-CN"].map((locale) => [locale, english]),
  ])("%j gives %j", async (locale, message) => {
    const server = await startServer({ initialize: { locale } });
    expect(await failureOf(server.search("[a", { mode: "regex" }))).toEqual({ code: -32602, message });
  });

  test("of the system leaves the command line in English", async () => {
    const { stderr } = await commandLine(FILES).inShell(["search", "regex:[a"], "", { LANG: "zh_CN.UTF-8" });
    expect(stderr).toContain(english);
  });
});

describe("errors", () => {
  test("of a query keep the user's text", async () => {
    const { server } = await serveFiles(FILES, CHINESE);
    const quoteIt = "若要搜索这段文字，请加上引号。";
    for (const [query, message] of [
      ["a size:binary", `size:binary 不是有效的大小（如 >10kb、1mb..2mb 或 [1kb TO 2mb]）。${quoteIt}`],
      [
        "a modified:{1}$&",
        `modified:{1}$& 不是有效的日期（如 2026-01-31、今天、昨天）或时长（如 <7d）。${quoteIt}`,
      ],
      ["a size:2mb..1mb", "size:2mb..1mb 的终点在起点之前。"],
      ["a same:page", `无法识别 same:page。可用的值有 line, section；${quoteIt}`],
      ["a lang:qqq", `Xun 不认识 lang:qqq 这种语言。请改用 ext: 筛选；${quoteIt}`],
      ["a ".repeat(5001), /^params\.query 过长：最多 10000 个字符（实际为 "[a ]+…）。$/],
      [
        'regex:"/ is not valid: it is too large. ["',
        "正则表达式 // is not valid: it is too large. [/ 无效：[ 没有闭合。",
      ],
    ]) {
      expect(await messageOf(server.search(query))).toEqual(
        message.test ? expect.stringMatching(message) : message,
      );
    }
  });

  test("of a regular expression, also those that V8 words", async () => {
    const { server } = await serveFiles(FILES, CHINESE);
    for (const [pattern, cause] of [
      ["(a", "( 没有闭合"],
      ["a)", ") 没有对应的 ("],
      ["*a", "量词前面没有可重复的内容"],
      ["a{2,1}", "{} 量词中的下限大于上限"],
      ["(?<1>a)", "捕获组的名称无效"],
      ["(?<a>x)(?<a>y)", "捕获组的名称重复"],
      ["(?<a>x)\\k<b>", "引用了不存在的命名捕获组"],
      ["\\2", "转义无效"],
      ["\\p{Nope}", "Nope 不是 Unicode 属性或文字系统的名称"],
      ["[z-a]", "字符类中的范围顺序颠倒"],
    ]) {
      expect(await messageOf(server.search(pattern, { mode: "regex" }))).toBe(
        `正则表达式 /${pattern}/ 无效：${cause}。`,
      );
    }
  });

  test("of every short pattern have no English left", async () => {
    const server = await startServer(CHINESE);
    const pieces = [
      "(",
      ")",
      "(?<",
      "(?=a)",
      "(?<=a)",
      ">",
      "[",
      "]",
      "*",
      "{1}",
      "{",
      "\\",
      "\\1",
      "\\k<",
      "^",
    ];
    const patterns = pieces.flatMap((a) => pieces.flatMap((b) => ["", ...pieces].map((c) => a + b + c)));
    const answers = await Promise.allSettled(
      patterns.map((query) => server.search(query, { mode: "regex" })),
    );
    const causes = new Set(answers.flatMap(({ reason }) => reason?.message.split("/ 无效：").at(-1) ?? []));
    expect(causes.size).toBeGreaterThan(8);
    expect([...causes].filter((cause) => /[a-z]{2}/i.test(cause.replace("Unicode", "")))).toEqual([]);
  });

  test("of params and of the life cycle", async () => {
    const { server, disk } = await serveFiles({ "a.bin": Buffer.alloc(64) }, CHINESE);
    expect(await messageOf(server.search("a", { limit: "x must be a string (got 1)" }))).toBe(
      'params.limit 必须是 0 到 100000 之间的整数（实际为 "x must be a string (got 1)"）。',
    );
    expect(await messageOf(server.request("xun/why", {}))).toBe("params.uri 不能缺少。");
    expect(await messageOf(server.request("xun/content", { uri: disk.uri("a.bin") }))).toBe(
      "无法将 a.bin 作为文本读取：二进制文件。",
    );
    expect(await failureOf(server.request("xun/nope"))).toEqual({
      code: -32601,
      message: "没有 xun/nope 这个方法。",
    });
    expect(await messageOf(server.request("initialize", { locale: "en" }))).toBe("服务器已经初始化。");
    await server.request("shutdown");
    expect(await messageOf(server.status())).toBe("服务器已关闭。");
    expect(await messageOf(startServer({ initialize: { locale: "zh-cn", rootUri: 5 } }))).toBe(
      "params.rootUri 必须是字符串（实际为 5）。",
    );
  });
});

describe("warnings", () => {
  test("about settings are shown in Chinese and logged in English", async () => {
    const settings = { exclude: [1, 2, 3, 4, 5, 6, 7] };
    const { server } = await serveFiles(FILES, { ...CHINESE, settings });
    const problems = [0, 1, 2, 3, 4].map(
      (at) => `设置项 xun.exclude[${at}] 必须是字符串（实际为 ${at + 1}），因此已被忽略。`,
    );
    expect(server.shown()).toBe(`${problems.join("")}另有 2 项设置也被忽略。`);
    expect(server.logged()).toContain("must be a string (got 5), so it is ignored. So are 2 more.");
    expect(server.logged()).not.toMatch(/\p{sc=Han}/u);
  });

  test("about a dictionary list its lines", async () => {
    const files = { "line 1.txt": "a b c d\n".repeat(20) };
    const { server, disk } = await serveFiles(files, {
      ...CHINESE,
      settings: { dictionaryFile: "line 1.txt" },
    });
    await eventually(() =>
      expect(server.shown().replace(disk.at("line 1.txt"), "…")).toMatch(
        /^已忽略词典 … 的(第 \d+ 行、)+另外 \d+ 行：每行的格式应为“词语 \[词频\] \[词性\]”。$/,
      ),
    );
  });

  linuxTest("about an index that cannot be saved give the cause", async () => {
    const { server } = await serveFiles(FILES, { ...CHINESE, indexDir: tempFolder(FILES).at("a.txt") });
    await eventually(() =>
      expect(server.shown()).toMatch(
        /^无法将索引保存到 \S+：本应是文件夹的位置上是一个文件。索引暂存在内存中，仍可继续搜索。$/,
      ),
    );
  });
});

describe("a cluster's failures", () => {
  /** A local stand-in that answers every request with `status`. */
  async function listen(status) {
    const cluster = http.createServer((_, response) => response.writeHead(status).end());
    await once(cluster.listen(0, "127.0.0.1"), "listening");
    afterTest(() => cluster.close());
    return { cluster, address: `127.0.0.1:${cluster.address().port}` };
  }
  const noticesWith = async (cluster) => {
    const { server } = await serveFiles(FILES, { ...CHINESE, settings: { cluster } });
    return (await server.search("needle")).notices;
  };
  const MISSING = "本次结果不含集群中的文件。";

  test("are told in a notice", async () => {
    const { address } = await listen(403);
    expect(await noticesWith({ url: `http://${address}` })).toEqual([
      `集群 http://${address} 拒绝了请求（403）。${MISSING}`,
    ]);
  });

  test("have the network's error translated", async () => {
    const { cluster, address } = await listen(200);
    cluster.on("connection", (socket) => socket.destroy());
    const [notice] = await noticesWith({ url: `http://${address}` });
    expect(notice.replace(address, "…")).toMatch(
      /^集群 http:\/\/… 无法连接（连接\p{sc=Han}+(，E[A-Z]+)?）。本次/u,
    );
  });

  test("have the file system's error translated", async () => {
    const { address } = await listen(200);
    const caFile = tempFolder().at("permission denied, open.pem");
    expect(await messageOf(noticesWith({ url: `https://${address}`, caFile }))).toBe(
      `无法读取集群的 CA 文件：文件或文件夹不存在（ENOENT，open '${caFile}'）`,
    );
  });
});

describe("results", () => {
  test("have their notices translated, and a file's text and name left alone", async () => {
    const path = "The link is broken.";
    const { server } = await serveFiles({ [`${path}txt`]: "binary ".repeat(10_001) }, CHINESE);
    const { notices, hits } = await server.search("binary");
    expect(notices).toEqual([`${path}txt 中有一行的匹配过多，只标出了前 10000 处。`]);
    expect(hits[0].lines[0].preview.text).toMatch(/^binary binary/);
  });

  test("say why a file is skipped or left out, and the stored reasons stay English", async () => {
    const files = {
      binary: Buffer.alloc(64),
      "big.txt": "a".repeat(3000),
      ".gitignore": "out\n",
      "out/a.txt": "a",
      ...FILES,
    };
    const settings = { maxFileSizeMB: 0.0005 };
    const { server, disk, indexDir } = await serveFiles(files, { ...CHINESE, settings });
    const skippedBy = async (client) =>
      (await client.request("xun/skipped")).map(({ path, reason }) => [path, reason]).sort();
    expect(await skippedBy(server)).toEqual([
      ["big.txt", "文件过大：3 KB，上限为 524 字节（xun.maxFileSizeMB）"],
      ["binary", "二进制文件"],
    ]);
    const why = async (path) => (await server.request("xun/why", { uri: disk.uri(path) })).reason;
    expect(await why("a.txt")).toBe("已按 utf8 编码读取。");
    expect(await why("binary")).toBe("已跳过：二进制文件。");
    expect(await why("out/a.txt")).toBe("它位于 out 中。被 .gitignore 第 1 行的“out”忽略。");

    await server.stop();
    const english = await startServer({ folders: [disk.root], indexDir, settings });
    await english.ready();
    expect(await skippedBy(english)).toContainEqual(["binary", "binary"]);
  });

  test("name the parts of a score, also in partial results", async () => {
    const { server } = await serveFiles({ "test/pool.test.js": "POOL and the pattern\n" }, CHINESE);
    const namesIn = ([hit]) => hit.explanation.map(({ name }) => name);
    const explain = async (query) => namesIn((await server.search(query, { explain: true })).hits);
    const names = await explain("pool");
    expect(names).toEqual(
      expect.arrayContaining(["pool：BM25，匹配整个词", "pool：出现在文件名中", "写法与输入不同"]),
    );
    expect(names.join().replace(/pool|BM25/g, "")).not.toMatch(/[a-z]/i);
    const streamed = [];
    await server.stream("pool", { explain: true }, (hits) => streamed.push(...hits));
    expect(namesIn(streamed)).toEqual(names);
    expect((await explain("regex:pool"))[0]).toMatch(/^正则表达式：BM25/);
    expect((await explain('"the  pattern"'))[0]).toMatch(/^the pattern：BM25/);
  });

  test("say how the query was read", async () => {
    const { server } = await serveFiles(FILES, CHINESE);
    for (const [query, interpretation] of [
      ['"a OR b"~2 -nothing', '短语 "a OR b"（最多相隔 2 个词） AND NOT "nothing"'],
      [
        "(conf* OR recieve~) same:line sort:-size",
        '通配符 "conf*" OR "recieve"（容许 1 处拼写差异），在同一行内，按大小排序，降序',
      ],
      ["heading:a^2 def:Pool", '"a"（在标题中）×2 AND "Pool" 的定义'],
      ["a in:code,comment -in:string", '"a"（在代码或注释中，但不在字符串中）'],
      [
        "pinyin:sjk path:src/** is:test ext:md",
        '拼音 "sjk" AND 路径匹配 "src/**" AND 类别为测试文件 AND 扩展名为 "md"',
      ],
      ["a size:1..2kb", '"a" AND 大小范围 1 字节～2048 字节'],
      ["a modified:>=2026-01-31", '"a" AND 修改时间 ≥ 2026-01-31 00:00:00'],
      [
        'regex:"a/ in a heading, b" regex:c"0 d',
        '正则表达式 /a/ in a heading, b/ AND 正则表达式 /c"0/ AND "d"',
      ],
    ]) {
      expect.soft((await server.search(query, { explain: true })).interpretation).toBe(interpretation);
    }
  });

  test("are otherwise the same as in English", async () => {
    const { server, disk } = await serveFiles({ "reason.md": "# notices\nreason: binary\n" }, CHINESE);
    const english = await startServer({ folders: [disk.root] });
    await english.ready();
    const options = { facets: true, matches: true, context: 1 };
    expect(await server.search("binary", options)).toEqual(await english.search("binary", options));
  });
});

test("an edit's refusals are translated, and its undo keeps a text that reads like one", async () => {
  const old = "it is read-only";
  const names = ["changed", "edited", "gone", "legacy", "locked", "short", "unsaved"];
  const { server, disk } = await serveFiles(Object.fromEntries(names.map((name) => [name, old])), CHINESE);
  const files = await planReplacement(server, old, "😀", { mode: "literal" });
  const planned = (name) => files[names.indexOf(name)];
  disk.write("changed", "newer");
  fs.rmSync(disk.at("gone"));
  planned("legacy").encoding = "gbk";
  fs.chmodSync(disk.at("locked"), 0o444);
  planned("short").edits[0].end = { line: 4, character: 1 };
  server.open(disk.uri("unsaved"), "typed");

  const outcomes = await sendEdits(server, files);
  expect(listRefusals(outcomes)).toEqual([
    "搜索之后已有改动",
    undefined,
    "文件已不存在",
    "gbk 编码中没有“😀”这个字符",
    "文件是只读的",
    "文件中没有第 5 行第 2 列",
    "文件有未保存的更改",
  ]);
  await undoAll(server, [outcomes[1]]);
  expect(fs.readFileSync(disk.at("edited"), "utf8")).toBe(old);
});

describe("the status", () => {
  linuxTest("says why jieba is not in use, when asked and when it changes", async () => {
    const { server } = await serveFiles({ "a.txt": "研究生命起源" }, CHINESE);
    const reason = /^未使用 jieba，因为其进程(已终止（SIGKILL）|出错：连接\p{sc=Han}+(，E[A-Z]+)?)$/u;
    await eventually(async () => {
      for (const pid of listDescendants(server.pid)) {
        if (readCommandLine(pid).includes("jieba")) process.kill(pid, "SIGKILL");
      }
      await server.search("生命", { wholeWord: true });
      expect((await server.status()).segmenter.state).toBe("fallback");
    });
    await eventually(() =>
      expect(server.received("xun/statusChanged").at(-1).segmenter.reason).toMatch(reason),
    );
    expect((await server.status()).segmenter.reason).toMatch(reason);
    expect(server.shown()).toContain("。已改用 Intl.Segmenter 进行中文分词。");
  });

  test("says why indexing has stopped", async () => {
    const { env } = tempProbe({ crashesOn: "last.txt", crashesAgain: true });
    const { server, disk } = await serveFiles(FILES, { ...CHINESE, env });
    disk.write("last.txt", "needle");
    await eventually(async () => expect((await server.status()).failure).toMatch(/^索引线程已停止（.+）。$/));
    expect(server.shown()).toMatch(
      /^索引线程已停止（.+）。正在重新启动。$.*）。搜索结果将不再随文件更新。$/ms,
    );
  });
});

test("progress has a Chinese title", async () => {
  const { server } = await serveFiles(FILES, CHINESE);
  await server.request("xun/reindex", { workDoneToken: "t" });
  expect(server.received("$/progress")[0].value).toMatchObject({ kind: "begin", title: "正在重建索引" });
});
