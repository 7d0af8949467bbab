// Measures ranking through the real server, on sets of passages and on git repositories. Queries are sent as typed.
import fs from "node:fs";
import path from "node:path";
import { Command } from "commander";
import { build } from "../../support/binary.mjs";
import { checkCtags } from "./ctags.mjs";
import { findGitDir } from "./git.mjs";
import { isSet, meanGain, readSet, SAMPLE_SIZE } from "./passage-sets.mjs";
import { QUERIES_PER_KIND } from "./queries.mjs";
import { askQueries, MEASURES, prepareRepository } from "./repositories.mjs";
import { withWorkspace } from "./workspace.mjs";

const program = new Command("npm run bench:ranking --")
  .description(
    "Reports nDCG@10 for a set: a folder with corpus.jsonl (id, title, text) and queries.jsonl (text, relevant: ids).\n\n" +
      `Reports MRR@10 for a git repository, checked out or bare, on up to ${QUERIES_PER_KIND} queries of each kind ` +
      "from its definitions, commits and headings. That needs Universal Ctags.",
  )
  .argument("<DIR...>", "a set, a repository, or a folder of either")
  .option("--all", `ask every query of a set, not ${SAMPLE_SIZE} evenly spaced ones`)
  .option("--join", "join a set's passages into documents of very uneven length, the same each time")
  .option("--misses", "list the queries whose first hit is wrong, on standard error")
  .parse();
const options = program.opts();

const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
const printHead = (titles) => [titles, titles.map(() => "---")].forEach(printRow);
const formatCount = (count) => count.toLocaleString("en");

function findInputs(given) {
  // npm runs scripts in the package's folder, and says here where the user was.
  const folder = path.resolve(process.env.INIT_CWD ?? ".", given);
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${given} is not a folder.`);
  const children = fs.readdirSync(folder).map((name) => path.join(folder, name));
  for (const isInput of [isSet, findGitDir]) {
    const inputs = isInput(folder) ? [folder] : children.filter(isInput);
    if (inputs.length > 0) return inputs;
  }
  throw new Error(`Neither ${given} nor a folder in it is a git repository or has a corpus.jsonl.`);
}

async function reportSets(sets) {
  printHead(["Set", options.join ? "Documents" : "Passages", "Queries", "Segmenter", "nDCG@10"]);
  const onMiss = options.misses && ((text, rank) => console.error(`${rank || "-"}\t${text}`));
  for (const set of sets) {
    const { passages, files, queries } = readSet(set, options);
    await withWorkspace(async (folder, startServer) => {
      for (const [name, text] of Object.entries(files)) folder.write(name, text);
      const { server, segmenter } = await startServer(queries);
      const gain = await meanGain(server, { passages, queries }, onMiss);
      printRow([path.basename(set), passages.length, queries.length, segmenter, gain.toFixed(4)]);
    });
  }
}

function measureRepository(repository) {
  return withWorkspace(async (folder, startServer) => {
    const { queries, ...facts } = prepareRepository(findGitDir(repository), folder);
    const { server } = await startServer(Object.values(queries).flat());
    return { ...facts, outcomes: await askQueries(server, queries) };
  }).catch((cause) => {
    throw new Error(`Could not measure ${repository}: ${cause.message}`, { cause });
  });
}

/** By its folder, or by the one above if that does not tell it from the others. */
function nameRepository(repository, all) {
  const name = path.basename(repository);
  const isShared = all.some((other) => other !== repository && path.basename(other) === name);
  return isShared || name === ".git" ? path.basename(path.dirname(repository)) : name;
}

function splitByMeasure(outcomes) {
  return MEASURES.map((name) => outcomes.filter(({ measure }) => measure === name));
}

function formatMean(outcomes) {
  if (outcomes.length === 0) return "–";
  const mean = outcomes.reduce((sum, { value }) => sum + value, 0) / outcomes.length;
  return mean.toFixed(3).replace(/^0/, "");
}

function listMisses(name, outcomes) {
  for (const { measure, text, value, expected, found = "nothing" } of splitByMeasure(outcomes).flat()) {
    const rank = value > 0 ? Math.round(1 / value) : "-";
    if (value < 1)
      console.error([name, measure, rank, text, `wanted ${expected}`, `got ${found}`].join("\t"));
  }
}

async function reportRepositories(repositories) {
  printHead(["Repository", "Language", "Files", ...MEASURES]);
  const all = [];
  for (const repository of repositories) {
    const name = nameRepository(repository, repositories);
    const { language = "–", fileCount, outcomes } = await measureRepository(repository);
    if (options.misses) listMisses(name, outcomes);
    printRow([name, language, formatCount(fileCount), ...splitByMeasure(outcomes).map(formatMean)]);
    all.push(...outcomes);
  }
  const columns = splitByMeasure(all);
  printRow(["All", "", "", ...columns.map(formatMean)]);
  printRow(["Queries", "", "", ...columns.map(({ length }) => formatCount(length))]);
}

try {
  const inputs = program.args.flatMap(findInputs);
  const sets = inputs.filter(isSet);
  const repositories = inputs.filter((input) => !isSet(input));
  if (sets.length === 0 && (options.all || options.join))
    throw new Error("--all and --join are for sets of passages, and none was given.");
  if (repositories.length > 0) checkCtags();
  build();
  if (sets.length > 0) await reportSets(sets);
  if (sets.length > 0 && repositories.length > 0) console.log();
  if (repositories.length > 0) await reportRepositories(repositories);
} catch (error) {
  program.error(error.message);
}
