import { LINUX, time, UNITS } from "../report.mjs";
import { median } from "../timing.mjs";
import { READY_SECONDS, untilFound, withServer } from "../xun.mjs";

const RESTARTS = 3;

export async function restart(bench) {
  const corpus = bench.code();
  const { indexDir } = await bench.index(corpus);
  const toAnswer = [];
  const toReady = [];
  for (let i = 0; i < RESTARTS; i++) {
    const start = performance.now();
    await withServer(corpus, indexDir, async (server) => {
      await untilFound(server, "spin_lock_irqsave");
      toAnswer.push(performance.now() - start);
      await server.ready(READY_SECONDS);
      toReady.push(performance.now() - start);
    });
  }
  bench.report.figure(LINUX, "Restart to first answer", {
    value: median(toAnswer) / (await bench.ripgrepRun()),
    unit: UNITS.runs,
    detail: `${time(median(toAnswer))}, median of ${RESTARTS}; checked and watching after ${time(median(toReady))}`,
  });
}
