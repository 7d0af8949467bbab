// Push rate, query time and ranking on one real node that shares this machine with Xun. Prints Markdown.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command, Option } from "commander";
import { ENGINES, startNode } from "../cluster/engines/nodes.mjs";
import { build } from "../support/binary.mjs";
import { runXun } from "../support/cli.mjs";
import { createFolder } from "../support/scratch.mjs";
import { Server } from "../support/server.mjs";
import { meanGain, readSet } from "./ranking/passage-sets.mjs";
import { cjkCorpus, copyFiles, describeCorpus, everyNth, linuxTree } from "./speed/corpora.mjs";
import { CJK_QUERIES, CODE_QUERIES } from "./speed/queries.mjs";
import { note, printTable, size, time } from "./speed/report.mjs";
import { median, percentile, timed } from "./speed/timing.mjs";
import { timeQueries } from "./speed/xun.mjs";

const program = new Command("npm run bench:cluster --")
  .addOption(new Option("--engine <NAME>").choices(ENGINES).default(ENGINES[0]))
  .option("--data <DIR>", "has linux-source-6.1/ and cjk/ (default: fetched into the cache)")
  .option("--cache <DIR>", "downloads", path.join(os.homedir(), ".cache", "xun-bench"))
  .option("--every <N>", "take every Nth file of the Linux tree", Number, 10)
  .option("--sets <DIR>", "measure ranking instead, on a folder of sets as for bench:ranking")
  .addOption(new Option("--analyzer <NAME>", "ik needs --engine elasticsearch").choices(["ik"]))
  .option("--list", "also print the time of each query")
  .parse();
const options = program.opts();

build();
const jvm = ["-Xms2g", "-Xmx2g", ...(options.analyzer ? ["-Dik"] : [])];
const node = await startNode(options.engine, { jvm });
const scratch = createFolder();

async function push(root, index) {
  const flags = ["--url", node.url, "--cluster-index", index, "--replicas", "0", "--no-ignore"];
  if (options.analyzer) flags.push("--analyzer", options.analyzer);
  const { ms, value } = await timed(() => runXun(["push", root, "--repo", index, ...flags]));
  if (value.status !== 0) throw new Error(value.stderr);
  return ms;
}

async function withServer(index, work) {
  const settings = { cluster: { url: node.url, index, timeoutSeconds: 60 } };
  const server = await Server.start({ indexDir: scratch.at("index"), settings });
  return work(server).finally(() => server.kill());
}

async function sizeOnDisk(index) {
  await fetch(`${node.url}/${index}/_flush`, { method: "POST" });
  const stats = await (await fetch(`${node.url}/${index}/_stats/store`)).json();
  return stats._all.primaries.store.size_in_bytes;
}

async function measureSpeed(index, corpus, queries) {
  note(`pushing ${index}`);
  const first = await push(corpus.root, index);
  const again = await push(corpus.root, index);
  const rows = await withServer(index, async (server) => {
    // Warms the JVM with other queries than are timed.
    await timeQueries(server, queries === CODE_QUERIES ? CJK_QUERIES : CODE_QUERIES);
    return timeQueries(server, queries);
  });
  if (options.list)
    printTable(
      index,
      ["Query", "Files", "Time"],
      rows.map(({ text, total, ms }) => [text, total, time(ms)]),
    );
  const times = rows.map(({ ms }) => ms);
  return [
    ...[index, corpus.files.length, size(corpus.bytes)],
    ...[time(first), `${size(corpus.bytes / (first / 1000))}/s`, time(again), size(await sizeOnDisk(index))],
    ...[median(times), percentile(times, 90), Math.max(...times)].map(time),
  ];
}

async function speed() {
  const linux = describeCorpus(linuxTree(options));
  const sample = copyFiles(linux, everyNth(linux.files, options.every), scratch.at("linux"));
  const rows = [
    await measureSpeed("linux", sample, CODE_QUERIES),
    await measureSpeed("cjk", describeCorpus(cjkCorpus(options)), CJK_QUERIES),
  ];
  const header = [
    "Corpus",
    "Files",
    "Text",
    "Push",
    "Rate",
    "Unchanged",
    "Index",
    "Median query",
    "90%",
    "Slowest",
  ];
  printTable(options.engine, header, rows, `Load average at the end: ${os.loadavg()[1].toFixed(1)}`);
}

async function measureRanking(name) {
  const set = readSet(path.join(options.sets, name));
  for (const [file, text] of Object.entries(set.files)) scratch.write(`${name}/${file}`, text);
  await push(scratch.at(name), name);
  const gain = await withServer(name, (server) => meanGain(server, set));
  return [name, set.queries.length, gain.toFixed(3)];
}

async function ranking() {
  const rows = [];
  for (const name of fs.readdirSync(options.sets)) rows.push(await measureRanking(name));
  printTable(options.engine, ["Set", "Queries", "nDCG@10"], rows);
}

try {
  await (options.sets ? ranking() : speed());
} finally {
  await node.stop();
  scratch.dispose();
}
