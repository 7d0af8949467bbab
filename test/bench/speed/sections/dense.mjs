// Peak memory where every other byte is a match. It must not grow with the number of matches.
import fs from "node:fs";
import path from "node:path";
import { watchPeakMemory } from "../../../support/processes.mjs";
import { printTable, size, time } from "../report.mjs";
import { timed } from "../timing.mjs";
import { runXunSearch, withReadyServer } from "../xun.mjs";

const LINE = `${"0,".repeat(49)}0\n`;
const SHAPES = { "one line": "0,", [`lines of ${LINE.length} bytes`]: LINE };

export async function dense(bench) {
  const fileBytes = bench.options.sample ? 1e6 : 29e6;
  const rows = [];
  for (const [shape, unit] of Object.entries(SHAPES)) {
    const content = Buffer.alloc(fileBytes, unit);
    for (const files of [1, 10]) {
      const root = bench.newFolder();
      for (let i = 0; i < files; i++) fs.writeFileSync(path.join(root, `${i}.csv`), content);
      const runs = await measure({ root }, bench.newFolder(), (files * fileBytes) / 2);
      const cells = runs.map(({ peakBytes, ms }) => `${size(peakBytes)} (${time(ms)})`);
      rows.push([`${files} × ${size(fileBytes)}, ${shape}`, ...cells]);
      fs.rmSync(root, { recursive: true });
    }
  }
  const header = [
    "Files",
    "`xun search 0`, no index yet",
    "`xun search 0`",
    "`xun search -c 0`",
    "Server: a search and a count",
  ];
  const remark = "Each is run once, and its time is in brackets. Memory is that of all processes.";
  printTable("Peak memory for `0` in files of `0,0,…`", header, rows, remark);
}

async function measure(corpus, indexDir, matches) {
  const search = (...args) => runXunSearch(corpus, indexDir, args, { memory: true, okStatuses: [0] });
  const askServer = async (server) => {
    const peak = watchPeakMemory(server.pid);
    const { ms, value: count } = await timed(async () => {
      await server.search("0");
      return server.request("xun/count", { query: "0" });
    });
    if (count.matches !== matches) throw new Error(`Xun counted ${count.matches} of ${matches} matches.`);
    return { ms, peakBytes: peak() };
  };
  return [
    await search("0"),
    await search("0"),
    await search("-c", "0"),
    await withReadyServer(corpus, indexDir, askServer),
  ];
}
