// First pages of the literal queries, beside two engines that also stay running.
import fs from "node:fs";
import path from "node:path";
import { residentBytes } from "../../../support/processes.mjs";
import { copyFiles } from "../corpora.mjs";
import { askFff, FFF_VERSION, installFff } from "../peers/fff.mjs";
import {
  askZoekt,
  cachedZoektBuild,
  installZoekt,
  readIntoPageCache,
  ZOEKT_COMMIT,
  zoektBuild,
} from "../peers/zoekt.mjs";
import { CODE_QUERIES } from "../queries.mjs";
import { printTable, size, time } from "../report.mjs";
import { median, middleRun, repeated } from "../timing.mjs";
import { timeQueries, untilAtRest, withReadyServer } from "../xun.mjs";

const LITERALS = CODE_QUERIES.filter(({ literal }) => literal);
const TEXTS = LITERALS.map(({ text }) => text);

const CAVEAT = `Three new processes of each are asked each query once, in turns, and a query's median counts. Memory is
resident memory after the queries, with the pages of mapped files. The three do different work:

- Xun's time is a round trip through the server, with related hits off. It ranks all files that match, reads the page's
  files from disk, and watches the tree. Its memory is that of all its processes, with jieba.
- fff's time is in process. It does not rank: it stops at the first 20 files that match, and takes one line of each. It
  stores no index, so it scans again at each start. It skips files over 10 MB, and its memory includes Node's.
- Zoekt's time is in process. It ranks the first 100 matches of each shard, about as its web server does. Its index holds
  the text too, and is built without ctags. It skips files over 2 MB, and does not watch the tree.`;

export async function peers(bench) {
  const { options } = bench;
  const corpus = bench.code();
  const [fffLibrary, zoektPrograms] = [installFff(options.cache), installZoekt(options.cache)];
  const xunIndex = await bench.index(corpus);
  const zoektIndex = options.sample
    ? await zoektBuild(zoektPrograms, corpus, bench.newFolder())
    : await cachedZoektBuild(zoektPrograms, corpus, options);
  readIntoPageCache(zoektIndex);
  // fff cannot be told to pass over ignore files, and Debian's .gitignore leaves out the whole tree.
  const unignored = corpus.files.filter((file) => path.basename(file) !== ".gitignore");
  const fffCorpus = copyFiles(corpus, unignored, bench.newFolder());

  const rounds = await repeated(async () => [
    { buildMs: xunIndex.ms, indexBytes: xunIndex.indexBytes, ...(await askXun(corpus, xunIndex)) },
    await askFff(fffLibrary, fffCorpus, TEXTS),
    { ...zoektIndex, ...(await askZoekt(zoektPrograms, zoektIndex, TEXTS)) },
  ]);
  fs.rmSync(fffCorpus.root, { recursive: true });
  const names = ["Xun", `fff ${FFF_VERSION}`, `Zoekt ${ZOEKT_COMMIT}`];
  const engines = names.map((name, at) =>
    summarize(
      name,
      rounds.map((round) => round[at]),
    ),
  );

  const scanned = `\n\nfff searched a copy without .gitignore files, and listed ${rounds[0][1].files} of the ${corpus.files.length} files.`;
  const reuse = zoektIndex.builtAt
    ? ` Zoekt's index and build time are from the run of ${zoektIndex.builtAt}; --rebuild-zoekt measures them afresh.`
    : "";
  printTable(
    `Linux tree: first pages of ${LITERALS.length} literal queries, beside fff and Zoekt`,
    ["", "Build or scan", "Index", "Memory", "Median page", "Worst page", "Files on the pages"],
    engines.map(formatRow),
    CAVEAT + scanned + reuse,
  );
  if (!options.list) return;
  const listing = TEXTS.map((text, at) => [
    `\`${text}\``,
    ...engines.map(({ rows }) => `${time(rows[at].ms)} (${rows[at].files})`),
  ]);
  printTable("Linux tree: each first page, with its files", ["Query", ...names], listing);
}

function askXun(corpus, { indexDir }) {
  return withReadyServer(corpus, indexDir, async (server) => {
    await untilAtRest(server);
    const rows = await timeQueries(server, LITERALS, { related: false });
    await untilAtRest(server);
    return { rows, residentBytes: residentBytes(server.pid) };
  });
}

function summarize(name, runs) {
  return {
    name,
    buildMs: median(runs.map((run) => run.buildMs)),
    indexBytes: runs[0].indexBytes,
    memory: median(runs.map((run) => run.residentBytes)),
    rows: TEXTS.map((_, at) => middleRun(runs.map((run) => run.rows[at]))),
  };
}

function formatRow({ name, buildMs, indexBytes, memory, rows }) {
  const times = rows.map(({ ms }) => ms);
  const worst = Math.max(...times);
  return [
    name,
    time(buildMs),
    indexBytes ? size(indexBytes) : "none",
    size(memory),
    time(median(times)),
    `${time(worst)}, \`${TEXTS[times.indexOf(worst)]}\``,
    rows.reduce((sum, { files }) => sum + files, 0),
  ];
}
