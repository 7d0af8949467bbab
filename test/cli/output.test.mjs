import fs from "node:fs";
import { expect, test } from "vitest";
import { run } from "../support/cli.mjs";
import { commandLine, linuxTest, slowFiles } from "../support/fixtures.mjs";
import { manyFiles } from "../support/scratch.mjs";

const ESC = "\x1b";
const CONTROLS = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/u;
const NOISY = `${ESC}]0;title\x07 \x9b2J \u202e needle`;
const BIG = manyFiles(100, () => "needle and some more text to fill the pipe\n".repeat(200));

test("context is printed once where it overlaps, with grep's separators", async () => {
  const { xun } = commandLine({ "a.txt": "hit\nb\nhit\nd\ne\nf\nhit", "b.txt": "hit" });
  expect((await xun("search", "-C1", "--sort", "path", "hit")).stdout.split("\n")).toEqual([
    ...["a.txt:1:hit", "a.txt-2-b", "a.txt:3:hit", "a.txt-4-d", "--", "a.txt-6-f", "a.txt:7:hit"],
    ...["--", "b.txt:1:hit", ""],
  ]);
});

test("a long line is cut to --preview-length, and the cut is marked", async () => {
  const { xun } = commandLine({
    "a.txt": `${"x".repeat(300)} needle ${"y".repeat(300)}`,
    "b.txt": "  thread",
  });
  expect((await xun("search", "--preview-length", "30", "needle")).stdout).toMatch(
    /^a\.txt:1:…(?=.*needle).{1,30}…\n$/,
  );
  expect((await xun("search", "--keep-line-start", "thread")).stdout).toBe("b.txt:1:  thread\n");
});

test("--vimgrep prints just what ripgrep does: every match, byte columns, whole lines", async () => {
  const { xun, disk } = commandLine({ "a.txt": `\ufeff\t😀 索引 and 索引\n\n${"pad ".repeat(100)}索引\n` });
  const ripgrep = await run("rg", ["--no-config", "--vimgrep", "索引", "a.txt"], { cwd: disk.root });
  expect(ripgrep.stdout.split("\n")).toHaveLength(4);
  expect((await xun("search", "--vimgrep", "索引")).stdout).toBe(ripgrep.stdout);
});

test("--vimgrep prints more matches than fit in memory together", async () => {
  const { inShell } = commandLine(manyFiles(150, () => `needle ${"x".repeat(50)}\n`.repeat(10_000)));
  const capped = { NODE_OPTIONS: "--max-old-space-size=256" };
  const { status, stdout, stderr } = await inShell(["search", "--vimgrep", "needle"], "| wc -l", capped);
  expect({ status, lines: Number(stdout), stderr }).toEqual({ status: 0, lines: 1_500_000, stderr: "" });
});

linuxTest.for([
  ["overwritten", "echo hay > 110.txt"],
  ["deleted", "rm 110.txt"],
])("--vimgrep prints only lines that matched when a file is %s as it prints", async ([, change]) => {
  const names = Array.from({ length: 30 }, (_, index) => `${100 + index}.txt`);
  const { inShell } = commandLine(
    Object.fromEntries(names.map((name) => [name, `a needle in ${name}\n`.repeat(2000)])),
  );
  // A full pipe holds the command back, well before that file, until the change is made.
  const { status, stdout, stderr } = await inShell(
    ["search", "--vimgrep", "--sort", "path", "needle"],
    `| (read -r first; ${change}; echo "$first"; cat) | cut -d: -f1,3- | uniq -c`,
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout.trim().split(/\n */)).toEqual(names.map((name) => `2000 ${name}:3:a needle in ${name}`));
});

test("similar --vimgrep prints whole lines, with byte columns", async () => {
  const { xun } = commandLine({ "a.txt": "quasar", "b.txt": "\té quasar" });
  expect((await xun("similar", "--vimgrep", "a.txt")).stdout).toBe("b.txt:1:5:\té quasar\n");
});

test("--html escapes text, names and the class", async () => {
  const { xun } = commandLine({ "a&b.txt": '<img onerror="x"> <needle>' });
  const { stdout } = await xun(
    "search",
    "--html",
    "--html-tag",
    "b",
    "--html-class",
    'x"y',
    "-F",
    "<needle>",
  );
  expect(stdout).toContain(">a&amp;b.txt<");
  expect(stdout).toContain('&lt;img onerror=&quot;x&quot;&gt; <b class="x&quot;y">&lt;needle&gt;</b>');
});

const CART = {
  "cart.py":
    "import stock\n\nclass Cart:\n    def add(self):\n        stock.take()\n        stock.log()\n\nstock.open()\n",
};

linuxTest("a terminal shows the definitions around the lines, above their context", async () => {
  const { onTerminal } = commandLine(CART);
  const show = (...args) => onTerminal(["search", "--color", "never", ...args]);
  expect(await show("stock")).toContain(
    "cart.py\n1:import stock\n§ Cart › add\n5:stock.take()\n6:stock.log()\n§ (top level)\n8:stock.open()\n",
  );
  expect(await show("-C1", "take")).toMatch(/cart\.py\n§ Cart › add\n4-.*\n5:.*\n6-/);
});

test.for([
  [[], "cart.py:5:stock.take()\n"],
  [["-l"], "cart.py\n"],
  [["-c"], "cart.py:1\n"],
  [["--vimgrep"], "cart.py:5:15:        stock.take()\n"],
])("what programs read has no definitions, with %j", async ([flags, expected]) => {
  expect((await commandLine(CART).xun("search", ...flags, "take")).stdout).toBe(expected);
});

test("--html gives the best line, and the definitions around the lines", async () => {
  const { xun } = commandLine({ "a.py": "drain()\n\nclass Pool:\n    def drain(self):\n        pass\n" });
  expect((await xun("search", "--html", "drain")).stdout.split("\n").slice(1, 6)).toEqual([
    '<li class="xun-exact" data-best-line="4">',
    '<div class="xun-path">a.py</div>',
    '<pre class="xun-line" data-line="1"><mark>drain</mark>()</pre>',
    '<div class="xun-symbols">Pool › drain</div>',
    '<pre class="xun-line" data-line="4">def <mark>drain</mark>(self):</pre>',
  ]);
});

test("--explain and --facets are printed with the hits, and are fields with --json", async () => {
  const { xun } = commandLine({ "src/a.py": "needle" });
  const args = ["search", "--explain", "--facets", "needle"];
  expect((await xun(...args)).stdout).toMatch(
    /^Query: .*needle.*score \d.*language: python 1\nfolder: src 1/s,
  );
  expect(JSON.parse((await xun(...args, "--json")).stdout)).toMatchObject({
    interpretation: expect.stringContaining("needle"),
    facets: { language: [{ value: "python", count: 1 }] },
  });
});

test("--json prints a result, and exits with 1, when nothing is found", async () => {
  const { status, stdout } = await commandLine({ "a.txt": "x" }).xun("search", "--json", "needle");
  expect([status, JSON.parse(stdout)]).toEqual([
    1,
    { hits: [], total: 0, totalIsExact: true, complete: true },
  ]);
});

linuxTest.for([
  [[]],
  [["-l"]],
  [["-c"]],
  [["--vimgrep"]],
  [["--html"]],
  [["--json"]],
  [["--explain", "--facets", "-C1"]],
])("no control character of a file or a name is printed raw with %j", async ([flags]) => {
  const { onTerminal } = commandLine({ [`d${ESC}[2J/a\n\u202e.md`]: `# ${NOISY}\n${NOISY}\n${ESC}c` });
  const output = await onTerminal(["search", "--color", "never", ...flags, "needle"]);
  expect(output).toMatch(/d\\(x1b|u001b)\[2J/);
  expect(output.replaceAll(`\r${ESC}[K`, "")).not.toMatch(CONTROLS);
});

test("escapes in JSON parse back to the file's own text", async () => {
  const { stdout } = await commandLine({ "a.txt": NOISY }).xun("search", "--json", "needle");
  expect(stdout).not.toMatch(CONTROLS);
  expect(JSON.parse(stdout).hits[0].lines[0].preview.text).toBe(NOISY);
});

linuxTest("-l -0 gives a pipe the very bytes of each name", async () => {
  const { inShell, disk } = commandLine({});
  const name = "a\n\xff.txt";
  fs.writeFileSync(Buffer.concat([Buffer.from(`${disk.root}/`), Buffer.from(name, "latin1")]), "needle");
  expect((await inShell(["search", "-l", "-0", "needle"], "")).stdout).toBe(`${name}\0`);
  expect((await inShell(["search", "-l", "needle"], "")).stdout).toBe("a\\x0a\\xff.txt\n");
});

linuxTest("colour is for a terminal, unless NO_COLOR or --color says otherwise", async () => {
  const { xun, onTerminal } = commandLine({ "a.txt": "one needle" });
  const red = `${ESC}[31mneedle`;
  expect(await onTerminal(["search", "needle"])).toContain(red);
  expect(await onTerminal(["search", "needle"], { NO_COLOR: "1" })).toContain("a.txt\n1:one needle\n");
  expect((await xun("search", "needle")).stdout).not.toContain(ESC);
  expect((await xun("search", "--color", "always", "needle")).stdout).toContain(red);
});

linuxTest("a progress bar is drawn on a terminal, and erased; never on a pipe", async () => {
  const { xun, onTerminal } = commandLine(slowFiles());
  const output = await onTerminal(["index"]);
  expect(output).toMatch(/Indexing \[[#-]+\] \d+\/\d+ files/);
  expect(output.split(`\r${ESC}[K`).at(-1)).toMatch(/^1500 files indexed/);
  expect((await xun("index", "--rebuild")).stderr).toBe("");
});

linuxTest("megabytes of JSON reach a slow reader whole", async () => {
  const args = ["search", "--json", "--limit", "100", "--max-lines", "200", "needle"];
  const { stdout } = await commandLine(BIG).inShell(args, "| (sleep 1; cat)");
  expect(JSON.parse(stdout).hits.flatMap((hit) => hit.lines)).toHaveLength(100 * 200);
});

linuxTest("a reader that leaves early is no error, but a full disk is", async () => {
  const { inShell } = commandLine(BIG);
  const args = ["search", "--vimgrep", "needle"];
  expect(await inShell(args, "| head -c 8")).toEqual({ status: 0, stdout: "d0/0.txt", stderr: "" });
  expect(await inShell(args, "> /dev/full")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^xun: ENOSPC.*\n$/),
  });
});

test("-l, -c and --vimgrep list many files in the order of the ranking, and every match of a crowded line", async () => {
  const text = (at) => `${at % 3 ? "alpha" : "ALPHA"}${" x".repeat(at % 50)} beta\n`.repeat(1 + (at % 4));
  const { xun } = commandLine({ ...manyFiles(900, text), "crowded.txt": `alpha ${"é,beta".repeat(25_000)}` });
  const rows = async (...flags) => (await xun("search", ...flags, "alpha beta")).stdout.trimEnd().split("\n");
  const { hits } = JSON.parse(await rows("--json", "--limit", "1000"));
  expect(hits).toHaveLength(901);
  expect(await rows("-l")).toEqual(hits.map(({ path }) => path));
  expect(await rows("-c")).toEqual(hits.map(({ path, lineCount }) => `${path}:${lineCount}`));
  const places = (await rows("--vimgrep")).map((row) => row.split(":"));
  expect([...new Set(places.map(([path]) => path))]).toEqual(hits.map(({ path }) => path));
  expect(places.filter(([path]) => path === "crowded.txt").map(([, , column]) => Number(column))).toEqual([
    1,
    ...Array.from({ length: 25_000 }, (_, at) => 10 + 7 * at),
  ]);
});
