// The sections that change files. They work on a copy of the tree.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describeCorpus } from "../corpora.mjs";
import { CODE_QUERIES } from "../queries.mjs";
import { LINUX, size, time, UNITS } from "../report.mjs";
import { median, timed } from "../timing.mjs";
import { READY_SECONDS, timeRested, untilFound, withReadyServer, xunBuild } from "../xun.mjs";
import { queriesDuring } from "./busy.mjs";

const SAVES = 20;
const EDITS_PER_BATCH = 20;
/** A prime, so that successive edits land far apart and repeat no file until all have had a turn. */
const FILE_STEP = 7919;

/** Returns a function that appends a new word to the next source file, and returns the word. */
function createFileEditor({ root, files }, label) {
  const sources = files.filter((file) => /\.[ch]$/.test(file));
  let count = 0;
  return () => {
    const word = `bench_${label}_${++count}_mark`;
    fs.appendFileSync(path.join(root, sources[(count * FILE_STEP) % sources.length]), `/* ${word} */\n`);
    return word;
  };
}

export async function save(bench) {
  const copy = bench.codeCopy();
  const edit = createFileEditor(copy, "save");
  const delays = [];
  await withReadyServer(copy, (await bench.index(copy)).indexDir, async (server) => {
    while (delays.length < SAVES) {
      await sleep(250);
      delays.push((await timed(() => untilFound(server, edit()))).ms);
    }
  });
  bench.report.figure(LINUX, "File saved to found", {
    value: median(delays),
    unit: UNITS.time,
    detail: `median of ${SAVES} saves seen by the watcher alone; worst ${time(Math.max(...delays))}`,
  });
}

export async function edits(bench) {
  const count = bench.options.sample ? 200 : 10_000;
  const copy = bench.codeCopy();
  const edit = createFileEditor(copy, "edit");
  const { indexDir } = await bench.index(copy);
  await withReadyServer(copy, indexDir, async (server) => {
    for (let done = 0; done < count; done += EDITS_PER_BATCH) {
      await untilFound(server, Array.from({ length: EDITS_PER_BATCH }, edit).at(-1));
    }
    await server.ready(READY_SECONDS);
  });

  const measure = async (folder) => {
    const rows = await timeRested(copy, folder, CODE_QUERIES);
    return { ms: median(rows.map(({ ms }) => ms)), bytes: describeCorpus(folder).bytes };
  };
  const edited = await measure(indexDir);
  const fresh = await measure((await xunBuild(copy, bench.newFolder())).indexDir);
  for (const [name, key, show] of [
    ["Index size", "bytes", size],
    ["Median query", "ms", time],
  ]) {
    bench.report.figure(`After ${count} edits, against a fresh build`, name, {
      value: edited[key] / fresh[key],
      unit: UNITS.ratio,
      detail: `${show(edited[key])} against ${show(fresh[key])}`,
    });
  }

  await bench.ripgrepRun();
  await withReadyServer(copy, indexDir, (server) =>
    queriesDuring(bench, server, "a merge", server.request("xun/optimize", {})),
  );
}
