// Xun against its peers, in one run on one machine. Prints Markdown. Needs Linux, rg, cindex, Python 3 and Go.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Argument, Command } from "commander";
import { build } from "../../support/binary.mjs";
import { Bench } from "./bench.mjs";
import { note } from "./report.mjs";
import { building } from "./sections/build.mjs";
import { busy } from "./sections/busy.mjs";
import { cjk } from "./sections/cjk.mjs";
import { commands } from "./sections/commands.mjs";
import { dense } from "./sections/dense.mjs";
import { edits, save } from "./sections/edits.mjs";
import { everyMatch } from "./sections/every-match.mjs";
import { growth } from "./sections/growth.mjs";
import { peers } from "./sections/peers.mjs";
import { queries } from "./sections/queries.mjs";
import { restart } from "./sections/restart.mjs";
import { small } from "./sections/small.mjs";

// In this order, since "edits" changes the copy of the tree that "growth" reads.
const SECTIONS = {
  build: building,
  queries,
  all: everyMatch,
  dense,
  peers,
  restart,
  commands,
  busy,
  cjk,
  small,
  growth,
  save,
  edits,
};

const program = new Command("npm run bench --")
  .addArgument(new Argument("[SECTION...]", "default: every one").choices(Object.keys(SECTIONS)))
  .option(
    "--data <DIR>",
    "has linux-source-6.1/ and cjk/, and is only read (default: fetched into the cache)",
  )
  .option("--project <DIR>", "the Chinese project of `commands`; only read (default: made from the corpora)")
  .option("--cache <DIR>", "downloads and working copies", path.join(os.homedir(), ".cache", "xun-bench"))
  .option("--list", "also print the time of each query")
  .option("--rebuild-zoekt", "build and time Zoekt's index afresh, instead of using the one in the cache")
  .option("--sample", "try the benchmark itself on a small part of each corpus; the figures mean little")
  .parse();
const { data, project, cache, ...options } = program.opts();
const fromUser = (given) => path.resolve(process.env.INIT_CWD ?? ".", given);

build();
fs.mkdirSync(fromUser(cache), { recursive: true });
const bench = new Bench({
  ...options,
  data: data && fromUser(data),
  project: project && fromUser(project),
  cache: fromUser(cache),
});
process.on("SIGINT", () => process.exit(130));
process.on("exit", () => bench.dispose());

const machine = `${os.availableParallelism()} cores (${os.cpus()[0].model}), ${Math.round(os.totalmem() / 2 ** 30)} GB`;
console.log(`Measured on ${machine}, Node ${process.versions.node}, with a warm page cache.`);
if (options.sample) console.log("A sample of each corpus was used, so the figures mean little.");

for (const [name, section] of Object.entries(SECTIONS)) {
  if (program.args.length > 0 && !program.args.includes(name)) continue;
  note(`${name} (${Math.round(process.uptime())} s in)`);
  await section(bench);
}
bench.report.printFigures();
note(`done in ${Math.round(process.uptime())} s`);
