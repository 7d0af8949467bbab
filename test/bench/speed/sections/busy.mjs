import { watchPeakMemory } from "../../../support/processes.mjs";
import { CODE_QUERIES } from "../queries.mjs";
import { LINUX, time, UNITS } from "../report.mjs";
import { percentile, timed } from "../timing.mjs";
import { READY_SECONDS, timeQueriesDuring, withServer } from "../xun.mjs";

/** Queries while the server builds: from nothing, and again with the whole old index answering. */
export async function busy(bench) {
  await bench.ripgrepRun();
  await withServer(bench.code(), bench.newFolder(), async (server) => {
    const peak = watchPeakMemory(server.pid);
    await queriesDuring(bench, server, "the first build", server.ready(READY_SECONDS));
    bench.report.figure(LINUX, "Peak memory while building, server, all processes", {
      value: peak(),
      unit: UNITS.size,
      detail: "with the watcher, and queries that load jieba",
    });
    await queriesDuring(bench, server, "a rebuild", server.request("xun/reindex", {}));
  });
}

export async function queriesDuring(bench, server, what, work) {
  const { ms, value: samples } = await timed(() => timeQueriesDuring(server, CODE_QUERIES, work));
  const slow = percentile(samples, 95);
  bench.report.figure(LINUX, `Query during ${what}, 95th percentile`, {
    value: slow / (await bench.ripgrepRun()),
    unit: UNITS.runs,
    detail: `${time(slow)}, worst ${time(Math.max(...samples))}; ${samples.length} queries in ${time(ms)}`,
  });
}
