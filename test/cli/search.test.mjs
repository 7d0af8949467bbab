import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import iconv from "iconv-lite";
import { expect, onTestFinished, test } from "vitest";
import { runXun } from "../support/cli.mjs";
import { commandLine, tempFolder } from "../support/fixtures.mjs";
import { manyFiles } from "../support/scratch.mjs";

const FILES = {
  ".gitignore": "*.log",
  "a.txt": "Needle a OR b --force 网络 量子蛋糕",
  "b.md": "needles 網絡",
  "src/c.py": `needle ${"pad ".repeat(500)}`,
  "d.log": "needle",
  "koi.txt": iconv.encode("привет", "koi8r"),
  "words.dict": "量子蛋糕",
};
const splitLines = (text) => text.split("\n").slice(0, -1);

test.for([
  [["needle"], "a.txt b.md src/c.py"],
  [["-s", "Needle"], "a.txt"],
  [["-s", "-i", "Needle"], "a.txt b.md src/c.py"],
  [["-is", "Needle"], "a.txt"],
  [["-w", "needle"], "a.txt src/c.py"],
  [["-F", "a OR b"], "a.txt"],
  [["--regex", "^ne+dle\\w"], "b.md"],
  [["--", "--force"], "a.txt"],
  [["needle", "-g", "*.py", "-g", "*.md"], "b.md src/c.py"],
  [["needle", "-g", "!src", "-g", "!*.md"], "a.txt"],
  [["needle", "--no-ignore"], "a.txt b.md d.log src/c.py"],
  [["needle", "--exclude", "src", "--exclude", "*.md"], "a.txt"],
  [["needle", "--max-file-size", "0.001"], "a.txt b.md"],
  [["网络", "--no-han-variants"], "a.txt"],
  [["привет", "--encoding", "koi*=KOI8-R"], "koi.txt"],
  [["привет", "--encoding", "koi8r"], "koi.txt"],
  [["-w", "量子", "--user-word", "量子蛋糕"], ""],
  [["-w", "量子", "--dictionary", "words.dict"], ""],
  [["-w", "量子"], "a.txt words.dict"],
  [["needle", "--sort", "-path"], "src/c.py b.md a.txt"],
  [["needle", "--offset", "1", "--limit", "1"], "b.md"],
  [["needle", "src"], "src/c.py"],
])("search -l %j lists %j", async ([args, paths]) => {
  const { stdout, status } = await commandLine(FILES).xun("search", "-l", "--sort", "path", ...args);
  expect({ paths: splitLines(stdout).join(" "), status }).toEqual({ paths, status: paths ? 0 : 1 });
});

test("--no-follow leaves linked folders out", async () => {
  const { xun, disk } = commandLine({});
  disk.link("out", tempFolder({ "a.txt": "needle" }).root);
  expect((await xun("search", "-l", "needle")).stdout).toBe("out/a.txt\n");
  expect(await xun("search", "-l", "--no-follow", "needle")).toMatchObject({ status: 1, stdout: "" });
});

test("each run sees the disk as it is now", async () => {
  const { xun, disk } = commandLine({ "a.txt": "needle" });
  expect((await xun("search", "needle")).stdout).toBe("a.txt:1:needle\n");
  disk.write("a.txt", "thread");
  disk.write("b.txt", "needle");
  expect(await xun("search", "needle")).toEqual({ status: 0, stdout: "b.txt:1:needle\n", stderr: "" });
});

test("paths start with each folder as it was typed, even where two have one name", async () => {
  const { xun, disk } = commandLine({ "x/src/a.txt": "needle", "y/src/a.txt": "needle" });
  const { stdout } = await xun("search", "-l", "needle", "x/src/", disk.at("y/src"), "./x/src");
  expect(splitLines(stdout).sort()).toEqual([disk.at("y/src/a.txt"), "x/src/a.txt"]);
});

test("a page says that there is more, while -l, -c and --vimgrep give every exact hit", async () => {
  const { xun } = commandLine({ ...manyFiles(30, () => "indexed\n".repeat(7)), "related.txt": "indexing" });
  const page = await xun("search", "indexed");
  expect(splitLines(page.stdout)).toHaveLength(20 * 5);
  expect(page.stderr).toMatch(/Showing 20 of (about )?30 files.*--offset 20.*--max-lines/s);
  for (const [flag, count, line] of [
    ["-l", 30, "d0/0.txt"],
    ["-c", 30, "d0/0.txt:7"],
    ["--vimgrep", 30 * 7, "d0/0.txt:1:1:indexed"],
  ]) {
    const { stdout, stderr } = await xun("search", flag, "indexed");
    expect([splitLines(stdout).length, splitLines(stdout)[0], stderr]).toEqual([count, line, ""]);
  }
});

test("related hits, a suggestion and skipped files are told of on standard error", async () => {
  const { xun } = commandLine({ "a.txt": "indexing the knight", "a.bin": Buffer.alloc(600) });
  expect(await xun("search", "indexed")).toMatchObject({
    status: 0,
    stdout: "a.txt:1:indexing the knight\n",
    stderr: expect.stringContaining("only related"),
  });
  expect(await xun("search", "--no-related", "indexed")).toMatchObject({ status: 1, stdout: "" });
  expect((await xun("search", "knigth")).stderr).toMatch(
    /Did you mean: knight\n.*1 file could not be searched/,
  );
});

test("similar finds the file on the same subject first, and not the file itself", async () => {
  const { xun } = commandLine({
    "a.md": "firewall netfilter masquerade rules",
    "b.md": "netfilter masquerade howto",
    "c.md": "baking bread",
  });
  expect(await xun("similar", "-l", "a.md")).toMatchObject({ status: 0, stdout: "b.md\n" });
  expect(JSON.parse((await xun("similar", "--json", "a.md")).stdout).keywords).toContain("netfilter");
});

test("similar takes a file from outside the folders, in any encoding", async () => {
  const { xun } = commandLine({
    "note.txt": iconv.encode("根据订单编号查询用户的收货地址", "gbk"),
    "shop/a.md": "订单的收货地址",
    "shop/b.md": "今天下雨",
  });
  expect(await xun("similar", "-l", "note.txt", "shop")).toMatchObject({ status: 0, stdout: "shop/a.md\n" });
});

test("whole words are jieba's and the user's, and no other process is started for them", async () => {
  const { disk, indexDir } = commandLine({
    ".xun-dict.txt": "防火演习",
    "part.txt": "数据库防火墙，防火演习",
    "word.txt": "森林防火",
  });
  const probe = tempFolder({
    "pid.cjs": 'require("fs").writeFileSync(`${__dirname}/${process.pid}.pid`, "");',
  });
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(probe.at("pid.cjs"))}` };
  const result = await runXun(["search", "--index-dir", indexDir, "-lw", "防火"], { cwd: disk.root, env });
  expect(result).toEqual({ status: 0, stdout: "word.txt\n", stderr: "" });
  expect(fs.readdirSync(probe.root).filter((name) => name.endsWith(".pid"))).toHaveLength(1);
});

test("a cluster that does not answer leaves the local hits, and without any it is an error", async () => {
  const broken = http.createServer((request) => request.socket.destroy()).listen(0, "127.0.0.1");
  onTestFinished(() => broken.close());
  await once(broken, "listening");
  const { xun } = commandLine({ "a.txt": "needle" });
  const args = ["search", "--url", `http://127.0.0.1:${broken.address().port}`, "needle"];
  const stderr = expect.stringMatching(/cluster/i);
  expect(await xun(...args, ".")).toEqual({ status: 0, stdout: "a.txt:1:needle\n", stderr });
  expect(await xun(...args)).toEqual({ status: 2, stdout: "", stderr });
});
