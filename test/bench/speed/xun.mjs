// Xun's side of each measurement, always through the built command or the real server.
import { setTimeout as sleep } from "node:timers/promises";
import { binary } from "../../support/binary.mjs";
import { cpuMilliseconds } from "../../support/processes.mjs";
import { Server } from "../../support/server.mjs";
import { describeCorpus } from "./corpora.mjs";
import { toSearchParams } from "./queries.mjs";
import { time } from "./report.mjs";
import { GREP_STATUSES, median, middleRun, repeated, timeCommand, timed } from "./timing.mjs";

export const READY_SECONDS = 900;
const PAUSE_MS = 25;
const REST_MS = 1000;

export const toIndexFlags = (indexDir) => ["--no-ignore", "--no-follow", "--index-dir", indexDir];

export async function xunBuild({ root }, indexDir) {
  const args = [binary(), "index", ...toIndexFlags(indexDir), root];
  const run = await timeCommand(process.execPath, args, { memory: true });
  return { ...run, indexDir, indexBytes: describeCorpus(indexDir).bytes };
}

/** Runs `xun search` as a process of its own. `options` are those of `timeCommand`. */
export function runXunSearch({ root }, indexDir, args, options) {
  const command = [binary(), "search", ...toIndexFlags(indexDir), ...args];
  return timeCommand(process.execPath, command, { cwd: root, okStatuses: GREP_STATUSES, ...options });
}

/** Runs `work` with a new server, which may still be indexing. */
export async function withServer({ root }, indexDir, work) {
  const settings = { useIgnoreFiles: false, followSymlinks: false };
  const server = await Server.start({ folders: [root], indexDir, settings });
  try {
    const value = await work(server);
    await server.stop();
    return value;
  } finally {
    await server.kill();
  }
}

export function withReadyServer(corpus, indexDir, work) {
  return withServer(corpus, indexDir, async (server) => work(server, await server.ready(READY_SECONDS)));
}

export async function untilAtRest(server) {
  for (let before = -1; before !== (before = cpuMilliseconds(server.pid));) await sleep(REST_MS);
}

/**
 * Each query's median over a few new servers, each of which has finished warming up and is asked it once.
 * `after` gets the last word with each server.
 */
export async function timeRested(corpus, indexDir, queries, { options, after } = {}) {
  const runs = await repeated(() =>
    withReadyServer(corpus, indexDir, async (server) => {
      await untilAtRest(server);
      const rows = await timeQueries(server, queries, options);
      await after?.(server);
      return rows;
    }),
  );
  return queries.map((_, at) => middleRun(runs.map((rows) => rows[at])));
}

/** For a figure's remarks: the median of a server that is asked the moment it is ready, before it has warmed up. */
export async function unrestedMedian(corpus, indexDir, queries) {
  const rows = await withReadyServer(corpus, indexDir, (server) => timeQueries(server, queries));
  return `${time(median(rows.map(({ ms }) => ms)))} straight after a start`;
}

/** The round trip of each query's first page, each asked once. */
export async function timeQueries(server, queries, options) {
  const rows = [];
  for (const query of queries) {
    await sleep(PAUSE_MS);
    const { ms, value } = await timed(() =>
      server.request("xun/search", { ...toSearchParams(query), ...options }),
    );
    const { total, totalIsExact, hits } = value;
    rows.push({
      ...query,
      ms,
      total,
      totalIsExact,
      files: hits.filter(({ kind }) => kind === "exact").length,
    });
  }
  return rows;
}

/** Round trips of `queries`, over and over, until `work` has settled. */
export async function timeQueriesDuring(server, queries, work) {
  let busy = true;
  const ask = async () => {
    const times = [];
    do times.push((await timeQueries(server, [queries[times.length % queries.length]]))[0].ms);
    while (busy);
    return times;
  };
  const [times] = await Promise.all([ask(), work.finally(() => (busy = false))]);
  return times;
}

/** Asks until the text is found. */
export async function untilFound(server, text) {
  for (const deadline = Date.now() + READY_SECONDS * 1000; Date.now() < deadline; await sleep(2)) {
    if ((await server.search(text, { mode: "literal" })).hits.length > 0) return;
  }
  throw new Error(`"${text}" was never found.`);
}
