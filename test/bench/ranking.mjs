// nDCG@10 through the real server. Each passage becomes a file, and each query is sent as typed.
import fs from "node:fs";
import path from "node:path";
import { Command } from "commander";
import { build } from "../support/binary.mjs";
import { eventually } from "../support/eventually.mjs";
import { createFolder } from "../support/scratch.mjs";
import { Server } from "../support/server.mjs";
import { meanGain, readSet, SAMPLE_SIZE } from "./ranking-sets.mjs";

const program = new Command("npm run bench:ranking --")
  .description(
    "Reports nDCG@10. A set is a folder with corpus.jsonl (id, title, text) and queries.jsonl (text, relevant: ids).",
  )
  .argument("<DIR...>", "a set, or a folder of sets")
  .option("--all", `ask every query, not ${SAMPLE_SIZE} evenly spaced ones`)
  .option("--misses", "list the queries whose first hit is not relevant")
  .parse();
const options = program.opts();

const isSet = (folder) => fs.existsSync(path.join(folder, "corpus.jsonl"));

function setsIn(given) {
  // npm runs scripts in the package's folder, and says here where the user was.
  const folder = path.resolve(process.env.INIT_CWD ?? ".", given);
  if (isSet(folder)) return [folder];
  const names = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder) : [];
  const sets = names.map((name) => path.join(folder, name)).filter(isSet);
  if (sets.length === 0) program.error(`Neither ${given} nor a folder in it has a corpus.jsonl.`);
  return sets;
}

/** The server never waits for jieba, so the first queries would otherwise be ranked without it. */
async function warmUp(server, queries) {
  await server.ready(600);
  const segmenterState = async () => (await server.status()).segmenter.state;
  // Not every query has a use for jieba.
  for (const { text } of queries.filter((query) => /\p{Script=Han}/u.test(query.text))) {
    await server.search(text);
    if ((await segmenterState()) !== "idle") break;
  }
  return eventually(async () => {
    const state = await segmenterState();
    if (state === "loading") throw new Error("jieba is still loading.");
    return state;
  });
}

async function measure(set) {
  const { passages, files, queries } = readSet(set, options);
  const disk = createFolder(files);
  const index = createFolder();
  const server = await Server.start({ folders: [disk.root], indexDir: index.root });
  try {
    const segmenter = await warmUp(server, queries);
    const onMiss = options.misses && ((text, rank) => console.error(`${rank || "-"}\t${text}`));
    const gain = await meanGain(server, { passages, queries }, onMiss);
    return [path.basename(set), passages.length, queries.length, segmenter, gain.toFixed(4)];
  } finally {
    await server.kill();
    disk.dispose();
    index.dispose();
  }
}

const sets = program.args.flatMap(setsIn);
build();
console.log("| Set | Passages | Queries | Segmenter | nDCG@10 |\n|---|---|---|---|---|");
for (const set of sets) console.log(`| ${(await measure(set)).join(" | ")} |`);
