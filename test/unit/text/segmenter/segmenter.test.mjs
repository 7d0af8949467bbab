import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import fc from "fast-check";
import nodejieba from "nodejieba";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { fold } from "../../../../server/text/fold";
import { CutCache, Segmenter } from "../../../../server/text/segmenter/segmenter";

const root = path.resolve(import.meta.dirname, "../../../..");
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "xun-分词-"));
const at = (name) => path.join(folder, name);
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** jieba and Intl.Segmenter cut this differently. */
const RUN = "数据库防火墙";
const BY_JIEBA = ["数据库", "防火墙"];

beforeAll(async () => {
  const source = path.join(root, "server/text/segmenter");
  const entryPoints = {
    jieba: path.join(source, "jieba.entry.ts"),
    segmenter: path.join(source, "segmenter.ts"),
  };
  await build({
    entryPoints,
    outdir: at("whole"),
    outExtension: { ".js": ".mjs" },
    bundle: true,
    format: "esm",
    platform: "node",
  });
  fs.cpSync(at("whole"), at("neither"), { recursive: true });
  fs.copyFileSync(path.join(root, "dist/jieba.wasm"), at("whole/jieba.wasm"));
  for (const name of ["universal", "unbuilt", "foreign"])
    fs.cpSync(at("whole"), at(name), { recursive: true });
  fs.writeFileSync(
    at("universal/jieba.trie"),
    fs.readFileSync(path.join(root, "dist/jieba.trie")).subarray(0, 4096),
  );
  for (const name of ["unbuilt", "foreign"]) {
    fs.mkdirSync(at(`${name}/node_modules/nodejieba/build/Release`), { recursive: true });
    fs.writeFileSync(at(`${name}/node_modules/nodejieba/package.json`), "{}");
  }
  fs.writeFileSync(at("foreign/node_modules/nodejieba/build/Release/nodejieba.node"), "another system's");
  for (const [name, prelude] of Object.entries({
    crashing: 'process.dlopen = () => process.kill(process.pid, "SIGKILL");',
    "no-tmp": `process.prependListener("message", (request) => request.folder && (request.folder += "/absent/x"));`,
  })) {
    fs.writeFileSync(at(`whole/${name}.mjs`), `import "./jieba.mjs"; ${prelude}`);
  }
  fs.symlinkSync(path.join(root, "node_modules"), at("whole/node_modules"), "junction");
  fs.writeFileSync(
    at("whole/traced.mjs"),
    `import fs from "node:fs"; import "./jieba.mjs"; fs.writeFileSync(${JSON.stringify(at("pid"))}, String(process.pid));`,
  );
  fs.writeFileSync(at("silent.mjs"), 'process.on("message", () => {});');
  fs.mkdirSync(at("tmp"));
  vi.stubEnv("TMPDIR", at("tmp"));
});

afterAll(() => {
  vi.unstubAllEnvs();
  fs.rmSync(folder, { recursive: true });
});

const jiebaPid = () => Number(fs.readFileSync(at("pid"), "utf8"));

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    // An orphan stays a zombie where nothing reaps it, as in some containers.
    return process.platform !== "linux" || !fs.readFileSync(`/proc/${pid}/stat`, "utf8").includes(") Z ");
  } catch {
    return false;
  }
}

function start(options, Class = Segmenter) {
  const warnings = [];
  const notes = [];
  const states = [];
  const segmenter = new Class({
    entry: at("whole/traced.mjs"),
    log: (level, message) => (level === "warning" ? warnings : notes).push(message),
    onChange: () => states.push(segmenter.status.state),
    ...options,
  });
  onTestFinished(() => segmenter.close());
  const cut = async (run, wait = true) => {
    await segmenter.prepare([run], { wait });
    return segmenter.cut(run);
  };
  return { segmenter, cut, warnings, notes, states };
}

test("jieba starts when it is needed, and a search need not wait for it", async () => {
  const { segmenter, cut, states } = start();
  await segmenter.prepare([], { wait: true });
  expect(segmenter.status).toEqual({ state: "idle" });
  expect(await cut(RUN, false)).not.toEqual(BY_JIEBA);
  await eventually(() => states).toEqual(["loading", "jieba"]);
  expect(await cut(RUN)).toEqual(BY_JIEBA);
  await segmenter.close();
  expect(isRunning(jiebaPid())).toBe(false);
});

test("cuts are those of nodejieba as it comes, also where folding changes a word", async () => {
  const { segmenter } = start();
  const runs = [
    "我们研究生命的起源",
    "我们研究生的宿舍楼",
    "南京市长江大桥",
    "𩸽野家的龘字",
    "",
    "乾隆皇帝看着著名的画",
    "他们随着音乐跳舞",
  ];
  await segmenter.prepare(
    runs.map((run) => fold(run)),
    { wait: true },
  );
  for (const run of runs)
    expect(segmenter.cut(fold(run))).toEqual(nodejieba.cut(run).map((word) => fold(word)));
  expect(fs.readdirSync(at("tmp"))).toEqual([]);
});

test.each([
  ["is not installed", "universal/jieba.mjs", /Cannot find module/],
  ["was never built", "unbuilt/jieba.mjs", /nodejieba\.node/],
  ["was built for another system", "foreign/jieba.mjs", /could not be loaded/],
  ["ends its process while loading", "whole/crashing.mjs", /ended with/],
  ["has nowhere to write its files", "whole/no-tmp.mjs", /ENOENT/],
])("when nodejieba %s, jieba-wasm cuts, and only the log tells", async (_, entry, reason) => {
  const { segmenter, cut, warnings, notes, states } = start({ entry: at(entry) });
  expect(await cut(RUN)).toEqual(BY_JIEBA);
  segmenter.setUserWords([{ word: RUN }]);
  expect(await cut(RUN)).toEqual([RUN]);
  expect(segmenter.status).toEqual({ state: "jieba" });
  expect(states).not.toContain("fallback");
  expect(warnings).toEqual([]);
  expect(notes).toEqual([expect.stringMatching(reason)]);
});

const SENTENCES =
  `吉林的张力和张华 乾隆皇帝看著著名的畫 連線池的逾時設定寫在哪裡 结婚的和尚未结婚的 快去买买买 哈哈哈哈哈哈哈
  研究研究研究生命 佐々木在二〇二四年来过 𩸽野家的龘字 𰻞𰻞面很好吃 云原生的了 他说的确实在理`.split(/\s+/);

/** Words of the dictionary, whole and clipped, so that they overlap and leave characters that it does not know. */
function generatedRuns() {
  const words = fs
    .readFileSync(path.join(root, "node_modules/nodejieba/submodules/cppjieba/dict/jieba.dict.utf8"), "utf8")
    .match(/^\p{sc=Han}+(?= )/gmu);
  const piece = fc
    .tuple(fc.noBias(fc.nat(words.length - 1)), fc.nat(1), fc.integer({ min: 1, max: 2 }))
    .map(([index, clipped, times]) => words[index].slice(clipped).repeat(times));
  return fc
    .sample(fc.array(piece, { minLength: 2, maxLength: 4 }), { seed: 1, numRuns: 20_000 })
    .map((pieces) => pieces.join(""));
}

test.each(["no", "many"])(
  "both engines and the trie give the same cuts, with %s user words",
  async (amount) => {
    const runs = [...SENTENCES, ...generatedRuns()].map((run) => fold(run));
    const userWords = [
      ...["佐々木", "二〇二四", "𠮷野家", "𰻞𰻞麵", "雲原生"].map((word) => ({ word })),
      ...["的了", "和尚", "实在"].map((word) => ({ word, frequency: 1e12 })),
      ...runs
        .slice(-2000)
        .map((run, index) => ({ word: run.slice(1, 3 + (index % 2)), frequency: 7 * index })),
    ];
    const [native, wasm] = await Promise.all(
      ["whole", "universal"].map(async (name) => {
        const { segmenter, notes } = start({ entry: at(`${name}/jieba.mjs`) });
        if (amount === "many") segmenter.setUserWords(userWords);
        await segmenter.prepare(runs, { wait: true });
        expect([segmenter.status.state, notes.length]).toEqual(["jieba", name === "whole" ? 0 : 1]);
        return runs.map((run) => segmenter.cut(run).join(" "));
      }),
    );
    expect(wasm).toEqual(native);

    const { segmenter, notes } = start({ inProcess: true });
    if (amount === "many") segmenter.setUserWords(userWords);
    expect(runs.map((run) => segmenter.cut(run).join(" "))).toEqual(native);
    expect(notes).toEqual([]);
  },
);

test("in process, cuts need no preparing and no other process, and user words are each segmenter's own", async () => {
  const [plain, taught] = [0, 1].map(() => start({ inProcess: true, entry: at("missing.mjs") }));
  expect(plain.segmenter.status).toEqual({ state: "idle" });
  expect(await taught.cut(RUN)).toEqual(BY_JIEBA);
  taught.segmenter.setUserWords([{ word: "數據庫防火牆" }]);
  expect(await taught.cut(RUN, false)).toEqual([RUN]);
  expect(plain.segmenter.cut(RUN)).toEqual(BY_JIEBA);
  for (const { segmenter, warnings, notes } of [plain, taught])
    expect([segmenter.status, warnings, notes]).toEqual([{ state: "jieba" }, [], []]);
});

test.each([
  ["is missing", "whole", /ENOENT/],
  ["is cut short", "universal", /damaged/],
])("when the trie %s, jieba's process cuts, and only the log tells", async (_, name, reason) => {
  const bundle = await import(pathToFileURL(at(`${name}/segmenter.mjs`)).href);
  const { cut, warnings, notes } = start({ inProcess: true }, bundle.Segmenter);
  expect(await cut(RUN)).toEqual(BY_JIEBA);
  expect([warnings, notes]).toEqual([[], [expect.stringMatching(reason)]]);
});

test.each(["whole", "universal"])("user words apply and leave while it runs: %s", async (name) => {
  const { segmenter, cut } = start({ entry: at(`${name}/jieba.mjs`) });
  expect(await cut("云原生的了")).toEqual(["云", "原生", "的", "了"]);
  segmenter.setUserWords([{ word: "雲原生", frequency: 0 }, { word: "的了" }, { word: "two words\n" }]);
  expect(await cut("云原生的了", false)).toEqual(["云原生", "的了"]);
  expect(await cut("云原生的了")).toEqual(["云原生", "的了"]);
  const waiting = cut("再说云原生的了");
  segmenter.setUserWords([{ word: "的了", frequency: 1 }]);
  expect(await waiting).toEqual(["再说", "云", "原生", "的", "了"]);
  expect(await cut("云原生的了")).toEqual(["云", "原生", "的", "了"]);
  expect(segmenter.status).toEqual({ state: "jieba" });
});

test.each([
  ["nodejieba", { entry: at("whole/jieba.mjs") }],
  ["jieba-wasm", { entry: at("universal/jieba.mjs") }],
  ["the trie", { inProcess: true }],
])("of user words that tie, the shorter goes first: %s", async (_, options) => {
  const { segmenter, cut } = start(options);
  segmenter.setUserWords([
    ...["数据", "中台化", "数据中", "台化"].map((word) => ({ word })),
    ...["甲乙", "丙丁戊", "甲乙丙", "丁戊"].map((word) => ({ word, frequency: 500 })),
  ]);
  expect(await cut("数据中台化的甲乙丙丁戊")).toEqual(["数据", "中台化", "的", "甲乙", "丙丁戊"]);
});

test("the same user words again do not restart it", async () => {
  const { segmenter, cut } = start();
  segmenter.setUserWords([{ word: "云原生" }]);
  await cut(RUN);
  segmenter.setUserWords([{ word: "云原生" }]);
  expect(segmenter.status).toEqual({ state: "jieba" });
});

test("an idle process is ended, and started again when needed", async () => {
  const { segmenter, cut, states } = start({ idleTimeoutMs: 100 });
  await cut("我们");
  await eventually(() => [segmenter.status.state, isRunning(jiebaPid())]).toEqual(["idle", false]);
  await cut(RUN);
  expect(states.slice(0, 5)).toEqual(["loading", "jieba", "idle", "loading", "jieba"]);
});

test.each([
  ["has neither engine", { entry: "neither/jieba.mjs" }, /could not be loaded.*jieba\.wasm/],
  ["has no program", { entry: "missing.mjs" }, /ended with status 1/],
  ["hangs while loading", { entry: "silent.mjs", loadTimeoutMs: 200 }, /no answer/],
])("when jieba %s, the fallback cuts, and one warning says why", async (_, options, reason) => {
  const { segmenter, cut, warnings } = start({ ...options, entry: at(options.entry), retryDelayMs: 0 });
  for (let round = 0; round < 4; round++) expect(await cut("我们的问题")).toEqual(["我们", "的", "问题"]);
  expect(segmenter.status).toEqual({ state: "fallback", reason: expect.stringMatching(reason) });
  expect(warnings).toEqual([expect.stringMatching(reason)]);
});

test("a process that dies is started again, but not for ever", async () => {
  const { segmenter, cut, warnings } = start({ retryDelayMs: 0 });
  for (const run of ["第一", "第二", "第三"]) {
    await cut(run);
    expect(segmenter.status.state).toBe("jieba");
    process.kill(jiebaPid(), "SIGKILL");
    await eventually(() => segmenter.status.reason).toMatch(/SIGKILL/);
  }
  expect(await cut(RUN)).not.toEqual(BY_JIEBA);
  expect(warnings).toHaveLength(1);
});

test("a process that hangs holds up no search, and is ended", async () => {
  const { segmenter, cut } = start({ maxWaitMs: 20, cutTimeoutMs: 2000 });
  await cut("我们");
  process.kill(jiebaPid(), "SIGSTOP");
  expect((await cut(RUN, false)).join("")).toBe(RUN);
  expect(segmenter.status.state).toBe("jieba");
  await eventually(() => [segmenter.status.state, isRunning(jiebaPid())]).toEqual(["fallback", false]);
});

test("a pause of both processes, as when a laptop sleeps, is not taken for a hang", async () => {
  const { segmenter, cut, warnings } = start({ cutTimeoutMs: 4000 });
  await cut("我们");
  const pid = jiebaPid();
  process.kill(pid, "SIGSTOP");
  const words = cut(RUN);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4200);
  await sleep(50);
  expect([segmenter.status, warnings]).toEqual([{ state: "jieba" }, []]);
  process.kill(pid, "SIGCONT");
  expect(await words).toEqual(BY_JIEBA);
});

test.each([
  ["ends without closing it", "", [0, null]],
  ["is killed", 'process.kill(process.pid, "SIGKILL");', [null, "SIGKILL"]],
])("jieba goes when its parent %s", async (_, ending, exit) => {
  const script = `import { Segmenter } from "./segmenter.mjs";
    const segmenter = new Segmenter({ entry: "traced.mjs", log() {}, onChange() {} });
    await segmenter.prepare(["我们"], { wait: true });
    if (segmenter.status.state !== "jieba") process.exit(3);
    ${ending}`;
  fs.writeFileSync(at("whole/parent.mjs"), script);
  const parent = spawn(process.execPath, ["parent.mjs"], { cwd: at("whole"), stdio: "inherit" });
  expect(await once(parent, "exit")).toEqual(exit);
  await eventually(() => isRunning(jiebaPid())).toBe(false);
});

test("a batch of any size stays whole, and what is no longer asked for is dropped", () => {
  const cache = new CutCache();
  for (const batch of "甲乙丙") {
    const runs = ["常用", ...Array.from({ length: 50_000 }, (_, at) => `${batch}${at}`)];
    const missing = cache.startBatch([...runs, ...runs]);
    expect(missing).toHaveLength(batch === "甲" ? 50_001 : 50_000);
    for (const run of missing) cache.add([run]);
    expect(runs.filter((run) => !cache.get(run))).toEqual([]);
  }
  expect(cache.get("甲0")).toBeUndefined();
});
