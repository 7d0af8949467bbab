// `xun search` with ripgrep's flags, held against the real ripgrep. The commands run in this process, to be many and quick.
import fs from "node:fs";
import { afterAll, expect, test } from "vitest";
import { findTypeGlobs } from "../../server/cli/file-types";
import { runProgram } from "../../server/cli/program";
import { compileNameGlobs } from "../../server/query/globs";
import { run, runXun } from "../support/cli.mjs";
import { makePdf } from "../support/documents.mjs";
import { serveFiles, tempFolder } from "../support/fixtures.mjs";
import { createFolder, manyFiles } from "../support/scratch.mjs";

const LONG_LINE = `${"x".repeat(65_535)}😀 ${"wide ".repeat(10_050)}`;
const folder = createFolder({
  "src/a.txt": "one\nfoo 2 foo\nthree\n  foo 4\nfive\nsix\nseven\nFoo 8\nnine é food\n--force a.c",
  "src/b.py": "foo\nbar\n",
  "src/c.js": "abc\n\tfoo\n",
  "src/chart.py/d.h": "foo\n",
  "src/Makefile": "foo:\n",
  "src/e.unknown": "foo\n",
  "long/a.txt": `${LONG_LINE}\nwide\n`,
  "ruled/.ignore": "ignored.txt\n",
  "ruled/ignored.txt": "foo\n",
  "ruled/kept.txt": "bar\n",
  "odd/gbk.txt": Buffer.from("cafdbeddbfe2c1acbdd3b3d8d2d1c2faa3acc7ebc7f3bbe1b5c8b4fda1a30a", "hex"),
  "odd/logo.bin": Buffer.alloc(600),
  "docs/a.pdf": makePdf([["cover"], ["walrus"]]),
  ...Object.fromEntries(
    Object.entries(manyFiles(21, () => "row\n".repeat(6))).map(([path, text]) => [`many/${path}`, text]),
  ),
});
const indexDir = createFolder();
afterAll(() => [folder, indexDir].forEach(({ dispose }) => dispose()));

async function xun(args, isTTY = false) {
  const [output, messages] = [[], []];
  const streams = {
    traits: { stdout: { isTTY }, stderr: { isTTY: false }, refusesColor: true },
    writeOutput: async (bytes) => output.push(bytes) > 0,
    writeMessage: (text) => messages.push(text),
  };
  const all = ["search", "--index-dir", indexDir.root, "--sort=path", ...args.split(" ")];
  const status = await runProgram(all, { streams, cwd: folder.root });
  return { status, stdout: Buffer.concat(output).toString(), stderr: messages.join("") };
}

async function expectAsRipgrep(args, ripgrepArgs) {
  const all = ["--no-config", "--sort=path", ...ripgrepArgs.split(" ")];
  const { status, stdout } = await run("rg", all, { cwd: folder.root });
  expect(await xun(args)).toMatchObject({ status, stdout });
}

test.for([
  "-nH foo src",
  "-N foo src",
  "-I foo src",
  "-n --heading -A1 foo src",
  "-I --heading foo src",
  "-n -A2 -B1 foo|six src",
  "-N -C1 foo src",
  "-n -m1 -A3 foo src",
  "-n -m2 -B1 foo src",
  "-c -m1 foo src",
  "-m0 foo src",
  "-o fo\\w+ src",
  "-on -C1 foo src",
  "-oI -e fo -e foo -e oo.2 src",
  "-oc foo src",
  "-ocI -m1 foo src",
  "--vimgrep -o foo src",
  "--vimgrep -m1 -A1 foo src",
  "-nw -e foo -e bar src",
  "-n -e --force src",
  "-n absent src",
  "-n row many",
  "-n wide long",
  "-oc wide long",
  "-nS foo src",
  "-nS Foo src",
  "-nS \\Wfoo\\S? src",
  "-nS -e foo -e Bar src",
  "-n -S -s foo src",
  "-n -S -i Foo src",
  "-l -tpy foo src",
  "-l -tc --type=make foo src",
  "-l -Tpy --type-not js foo src",
  "-l -tall -Ttxt foo src",
  "-l -Tall foo src",
  "-l -tpy -g *.js foo src",
  "-l -tpy -tjs -g !c.* foo src",
  "-l --type-add new:*.unknown --type-add new:include:py -tnew foo src",
  "-tnonesuch foo src",
  "foo src/a.txt",
  "row many/d0/0.txt",
  "-nH foo src/a.txt",
  "-c foo src/a.txt",
  "-o -C1 foo src/a.txt",
  "--vimgrep foo src/b.py",
  "-n -e foo src/a.txt src/b.py",
  "-n foo src/b.py absent.txt",
  "-l -tjs -g !*.py foo src/b.py",
  "-l -tjs foo src/chart.py src/e.unknown",
  "-n foo ruled ruled/ignored.txt",
])("%s prints what ripgrep does", (args) => expectAsRipgrep(`--regex -s ${args}`, args));

test.for([
  ["-F -e a.c -e BAR src", "-inF -e a.c -e BAR src"],
  ["-S -e Foo -e bar --no-related src", "-nS -e Foo -e bar src"],
  ["-m1 row many", "-n -m1 row many"],
  ["-s -A1 --no-related foo src", "-n -A1 foo src"],
  ["-s -B1 -C3 --no-related five src", "-n -B1 -A3 five src"],
  ["-s -C3 -A0 --no-related five src", "-n -B3 five src"],
])("%s prints what ripgrep does for %s", ([args, ripgrepArgs]) => expectAsRipgrep(args, ripgrepArgs));

test("a type covers every file that ripgrep's does", async () => {
  const listed = (await run("rg", ["--no-config", "--type-list"])).stdout;
  for (const type of "c cpp cs css go html java js json make md php py rust sh sql ts xml yaml".split(" ")) {
    const globs = new RegExp(`^${type}: (.*)`, "m").exec(listed)[1].split(", ");
    const names = globs.map((glob) => glob.replaceAll("*", "a").replace(/\[(.)[^\]]*\]/g, "$1"));
    expect(names.filter(compileNameGlobs(findTypeGlobs([type]))), type).toEqual(names);
  }
  expect((await xun("--type-list --type-add rust:*.ron")).stdout).toContain("\nrust: *.rs, *.ron\n");
});

test("-A keeps to a page and says what it leaves out, and so does -n on a terminal", async () => {
  const { stdout, stderr } = await xun("-A0 row many");
  expect(stdout.match(/:row\n/g)).toHaveLength(20 * 5);
  expect(stderr).toMatch(/Showing 20 of 21 files.*more matching lines/s);
  expect(await xun("-nH row many", true)).toEqual(await xun("row many", true));
  expect((await xun("-o bar src", true)).stdout).toBe("src/b.py\n2:bar\n");
});

test("JSON has the first lines and the context asked for", async () => {
  const [hit] = JSON.parse((await xun("--json -m1 -B1 -ttxt foo src")).stdout).hits;
  expect(hit).toMatchObject({ lineCount: 1, lines: [{ line: 1, before: [{ text: "one" }], after: [] }] });
});

test("a numbered line of a document says where it is", async () => {
  expect((await xun("-n walrus docs")).stdout).toMatch(/^docs\/a.pdf:\d:\[page 2] walrus\n$/);
});

test.for([
  ["连接池 odd/gbk.txt", "数据库连接池已满，请求会等待。\n"],
  ["walrus docs/a.pdf", "walrus\n"],
  ["-c --max-file-size 0.01 wide long/a.txt", "2\n"],
  ["-l bar src src/b.py ./src/b.py", "src/b.py\n"],
  ["-l -tjs bar src src/b.py", "src/b.py\n"],
])("%s searches the file", async ([args, stdout]) => {
  expect(await xun(args)).toEqual({ status: 0, stdout, stderr: "" });
});

test("a binary file is reported, and the others are searched", async () => {
  expect(await xun("bar odd/logo.bin src/b.py")).toEqual({
    status: 0,
    stdout: "src/b.py:2:bar\n",
    stderr: "xun: odd/logo.bin was not searched: binary.\n",
  });
});

test("a server that answers for a folder searches the files beside it too", async () => {
  const { disk, indexDir } = await serveFiles({
    "sub/.ignore": "a.txt",
    "sub/a.txt": "bar",
    "sub/b.txt": "bar",
  });
  const outside = folder.at("src/b.py");
  const args = ["search", "--index-dir", indexDir, "-n", "bar", "sub", "sub/a.txt", "sub/b.txt", outside];
  const { stdout, stderr } = await runXun(args, { cwd: disk.root, env: { XUN_DEBUG: "1" } });
  expect(stderr).toMatch(/^xun: server \d+ answered\n$/);
  expect(stdout.trim().split("\n").sort()).toEqual([
    `${outside}:2:bar`,
    "sub/a.txt:1:bar",
    "sub/b.txt:1:bar",
  ]);
});

test("nothing is stored for a file, and no neighbour is searched", async () => {
  const own = tempFolder();
  const { stdout } = await xun(`-l --index-dir=${own.root} -e foo -e walrus src/b.py docs/a.pdf`);
  expect(stdout).toBe("docs/a.pdf\nsrc/b.py\n");
  expect(fs.readdirSync(own.root)).toEqual([]);
});

test.for([
  ["foo odd/logo.bin", /logo.bin was not searched: binary/],
  ["foo absent.txt", /No such file: absent.txt/],
  ["foo -", /- is a stream/],
  ["-tnonesuch foo", /Unknown file type: nonesuch.*--type-list/],
  ["--type-add py -tpy foo", /--type-add py must be TYPE:GLOB/],
  ["-m-1 foo", /--max-count.*whole number/],
  ["-A101 foo", /--after-context.*limit of 100/],
  ["-o --json foo", /cannot be used with/],
])("%s is refused", async ([args, message]) => {
  expect(await xun(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
