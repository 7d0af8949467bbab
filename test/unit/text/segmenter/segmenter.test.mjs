import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { build } from "esbuild";
import nodejieba from "nodejieba";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { fold } from "../../../../server/text/fold";
import { Segmenter } from "../../../../server/text/segmenter/segmenter";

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
  fs.cpSync(at("whole"), at("unbuilt"), { recursive: true });
  fs.mkdirSync(at("unbuilt/node_modules/nodejieba"), { recursive: true });
  fs.writeFileSync(at("unbuilt/node_modules/nodejieba/package.json"), "{}");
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

function start(options) {
  const warnings = [];
  const states = [];
  const segmenter = new Segmenter({
    entry: at("whole/traced.mjs"),
    log: (level, message) => level === "warning" && warnings.push(message),
    onChange: () => states.push(segmenter.status.state),
    ...options,
  });
  onTestFinished(() => segmenter.close());
  const cut = async (run, wait = true) => {
    await segmenter.prepare([run], { wait });
    return segmenter.cut(run);
  };
  return { segmenter, cut, warnings, states };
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
    "𠮷野家的龘字",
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

test("user words apply and leave while it runs", async () => {
  const { segmenter, cut } = start();
  expect(await cut("云原生的了")).toEqual(["云", "原生", "的", "了"]);
  segmenter.setUserWords([{ word: "雲原生", frequency: 0 }, { word: "的了" }, { word: "two words\n" }]);
  expect(await cut("云原生的了", false)).toEqual(["云原生", "的了"]);
  expect(await cut("云原生的了")).toEqual(["云原生", "的了"]);
  const waiting = cut("再说云原生的了");
  segmenter.setUserWords([{ word: "的了", frequency: 1 }]);
  await waiting;
  expect(await cut("云原生的了")).toEqual(["云", "原生", "的", "了"]);
  expect(segmenter.status).toEqual({ state: "jieba" });
});

test("the same user words again do not restart it", async () => {
  const { segmenter, cut } = start();
  segmenter.setUserWords([{ word: "云原生" }]);
  await cut(RUN);
  segmenter.setUserWords([{ word: "云原生" }]);
  expect(segmenter.status).toEqual({ state: "jieba" });
});

test("an idle process is ended, and started again when needed", async () => {
  const { segmenter, cut, states } = start({ idleMilliseconds: 100 });
  await cut("我们");
  await eventually(() => [segmenter.status.state, isRunning(jiebaPid())]).toEqual(["idle", false]);
  await cut(RUN);
  expect(states.slice(0, 5)).toEqual(["loading", "jieba", "idle", "loading", "jieba"]);
});

test.each([
  ["was never built", { entry: "unbuilt/jieba.mjs" }, /could not be loaded.*nodejieba\.node/],
  ["has no program", { entry: "missing.mjs" }, /ended with status 1/],
  ["hangs while loading", { entry: "silent.mjs", loadMilliseconds: 200 }, /no answer/],
])("when jieba %s, the fallback cuts, and one warning says why", async (_, options, reason) => {
  const { segmenter, cut, warnings } = start({ ...options, entry: at(options.entry), retryMilliseconds: 0 });
  for (let round = 0; round < 4; round++) expect(await cut("我们的问题")).toEqual(["我们", "的", "问题"]);
  expect(segmenter.status).toEqual({ state: "fallback", reason: expect.stringMatching(reason) });
  expect(warnings).toEqual([expect.stringMatching(reason)]);
});

test("a process that dies is started again, but not for ever", async () => {
  const { segmenter, cut, warnings } = start({ retryMilliseconds: 0 });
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
  const { segmenter, cut } = start({ patienceMilliseconds: 20, cutMilliseconds: 2000 });
  await cut("我们");
  process.kill(jiebaPid(), "SIGSTOP");
  expect((await cut(RUN, false)).join("")).toBe(RUN);
  expect(segmenter.status.state).toBe("jieba");
  await eventually(() => [segmenter.status.state, isRunning(jiebaPid())]).toEqual(["fallback", false]);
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
