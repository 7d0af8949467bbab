// Counts a query's exact hits. Every candidate is read, in no order, and nothing is ranked or rendered.
import type { Query } from "../query/syntax";
import { planQuery } from "./plan/query-plan";
import type { SearchRun } from "./search-run";
import { awaitLater, BULK_BATCH, CandidateQueue } from "./verify/batches";
import type { Counts } from "./verify/verifier";

export async function countExact(run: SearchRun, query: Query): Promise<Counts> {
  const total = { files: 0, lines: 0, matches: 0 };
  if (!query.root) return total;
  const { indexQuery } = planQuery(query, run.options, run.pinyin);
  const candidates = await run.select({ indexQuery, ranking: [], sort: "relevance", isUnordered: true });
  const verification = run.startVerification({ query }, candidates.count);
  const queue = new CandidateQueue(candidates);
  const underWay: Promise<Counts>[] = [];
  for (;;) {
    while (underWay.length < verification.depth && (await queue.peek(BULK_BATCH.maxFiles)))
      underWay.push(awaitLater(verification.count(queue.take(BULK_BATCH))));
    const counts = await underWay.shift();
    if (!counts) return total;
    total.files += counts.files;
    total.lines += counts.lines;
    total.matches += counts.matches;
  }
}
