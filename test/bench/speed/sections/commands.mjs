// Whole runs of `xun search`, as a terminal or an agent makes them, with a server and without.
import fs from "node:fs";
import path from "node:path";
import { binary } from "../../../support/binary.mjs";
import { runServed, startWatch } from "../../../support/sharing.mjs";
import { copyFiles } from "../corpora.mjs";
import { CODE_QUERIES } from "../queries.mjs";
import { printTable, size, time, times } from "../report.mjs";
import { inTurnsOf, timeCommand } from "../timing.mjs";
import { toIndexFlags, untilAtRest } from "../xun.mjs";

const RUNS = 25;
const FRESHNESS_ROUNDS = 1000;
const SAMPLE_FRESHNESS_ROUNDS = 24;
const RARE_WORDS = CODE_QUERIES.filter(({ kind }) => kind === "rare identifier").map(({ text }) => text);
const CHINESE_WORD = "数据库";
/** Either can double the time that Node takes to start, which would flatter every ratio to it. */
const PLAIN_NODE = { NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

export async function commands(bench) {
  const code = bench.code();
  const project = bench.chineseProject();
  const linux = createSite(bench, code, toIndexFlags((await bench.index(code)).indexDir), ["--no-ignore"]);
  const chinese = createSite(bench, project);
  // The sample may lack the words.
  const rareWords = bench.options.sample ? ["static"] : RARE_WORDS;
  const rows = [
    ...(await withWatch(linux, async () => [
      ["Linux tree, a rare word, with a server", await compare(linux, rareWords)],
      ["The same with `--no-related`", await compare(linux, rareWords, { searchFlags: ["--no-related"] })],
    ])),
    ["Linux tree, a rare word, with none", await compare(linux, rareWords)],
    [
      "Chinese project, a word, with a server",
      await withWatch(chinese, () => compare(chinese, [CHINESE_WORD])),
    ],
    ["Chinese project, a word, with none", await compare(chinese, [CHINESE_WORD])],
  ];

  const copy = createSite(bench, copyFiles(project, project.files, bench.newFolder()));
  const rounds = bench.options.sample ? SAMPLE_FRESHNESS_ROUNDS : FRESHNESS_ROUNDS;
  await withWatch(copy, async () => {
    let writes = 0;
    const write = () => fs.writeFileSync(path.join(copy.root, "written.txt"), `justwritten ${writes++}\n`);
    rows.push([
      "Chinese project, right after a write, with a server",
      await compare(copy, ["justwritten"], { beforeXun: write }),
    ]);
    await checkFreshness(copy, rounds);
  });

  printTable(
    "Whole commands",
    ["", "xun search", "node -e 0", "ripgrep", "Against Node", "Against ripgrep"],
    rows.map(([name, [xun, node, rg]]) => [
      name,
      ...[xun, node, rg].map(time),
      times(xun / node),
      times(xun / rg),
    ]),
    `Medians of ${RUNS} runs each, taken in turns, with the index up to date. The server is \`xun watch\`. ` +
      `The Chinese project has ${project.files.length} files (${size(project.bytes)}). ` +
      `None of ${rounds} rounds of a write and then a search was stale.`,
  );
}

/** A folder and how commands run in it. Its registry is its own, so that no editor of the user's answers. */
function createSite(bench, { root }, flags = ["--index-dir", bench.newFolder()], ripgrepFlags = []) {
  const options = { cwd: root, env: { ...PLAIN_NODE, XUN_RUNTIME_DIR: bench.newFolder() } };
  return { root, flags, ripgrepFlags, options };
}

async function withWatch(site, work) {
  const server = await startWatch(site.flags, site.options);
  try {
    // Also lets the server warm up, as one that has been running has.
    await searchServed(site, CHINESE_WORD);
    await untilAtRest(server);
    return await work();
  } finally {
    await server.stop("SIGTERM");
  }
}

/** The median times of Xun, Node and ripgrep. The words take turns, and both searches must find each. */
async function compare({ flags, ripgrepFlags, options }, words, { searchFlags = [], beforeXun } = {}) {
  let round = 0;
  let word;
  const sides = [
    () => {
      word = words[round++ % words.length];
      beforeXun?.();
      return timeCommand(process.execPath, [binary(), "search", ...flags, ...searchFlags, word], options);
    },
    () => timeCommand(process.execPath, ["-e", "0"], options),
    () =>
      timeCommand("rg", ["--no-config", "--hidden", "--glob=!.git", ...ripgrepFlags, "-inF", word], options),
  ];
  // The first run may have to build the index.
  for (const side of sides) await side();
  return (await inTurnsOf(RUNS, sides)).map(({ ms }) => ms);
}

/** The paths of the files that have the text. Throws if the command had to do without the server. */
async function searchServed({ flags, options }, text) {
  const { stdout } = await runServed(["search", ...flags, "-lF", text], options);
  return stdout.split("\n").filter(Boolean);
}

/** Each round leaves its word in one file, in one of the ways that programs write, and searches at once. */
async function checkFreshness(site, rounds) {
  const at = (name) => path.join(site.root, name);
  const write = (name, word, flag) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), `${word}\n`, { flag });
    return name;
  };
  const move = (from, to) => fs.renameSync(at(from), at(to));
  const changes = [
    (word) => write("rewritten.txt", word),
    (word) => write("appended.txt", word, "a"),
    (word) => write(`${word}/new/file.txt`, word),
    (word) => (move(write("saving.txt", word), "saved.txt"), "saved.txt"),
    (word) => (write("moving/file.txt", word), move("moving", word), `${word}/file.txt`),
    (word) => (fs.rmSync(at(write("deleted.txt", word))), write("kept.txt", word)),
  ];
  for (let round = 0; round < rounds; round++) {
    const word = `第${String(round).padStart(4, "0")}轮`;
    const name = changes[round % changes.length](word);
    const found = await searchServed(site, word);
    if (found.join() !== name)
      throw new Error(`Round ${round} is stale: ${word} is in ${name}, not in [${found}].`);
  }
}
