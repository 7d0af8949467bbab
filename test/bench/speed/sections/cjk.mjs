import { compareWithPeers, speedup } from "../comparison.mjs";
import { everyNth } from "../corpora.mjs";
import { pythonPeer } from "../peers/python.mjs";
import { CJK_QUERIES } from "../queries.mjs";
import { printTable, size, time, UNITS } from "../report.mjs";
import { median } from "../timing.mjs";
import { timeRested, unrestedMedian } from "../xun.mjs";

/** Whoosh would take many minutes over the whole corpus. */
const WHOOSH_STRIDE = 40;

export async function cjk(bench) {
  const corpus = bench.cjk();
  const xun = await bench.index(corpus);
  const unrested = await unrestedMedian(corpus, xun.indexDir, CJK_QUERIES);
  let textBytes;
  const after = async (server) => ({ textBytes } = (await server.status()).folders[0]);
  const rows = await timeRested(corpus, xun.indexDir, CJK_QUERIES, { after });
  await compareWithPeers(bench, corpus, "CJK corpus", rows);

  const queries = CJK_QUERIES.filter((query) => !query.regex).map((query) => query.text);
  const job = { cache: bench.options.cache, root: corpus.root, queries };
  const sample = everyNth(corpus.files, WHOOSH_STRIDE);
  const tantivy = pythonPeer("tantivy", { ...job, files: corpus.files, folder: bench.newFolder() });
  const whoosh = pythonPeer("whoosh", { ...job, files: sample, folder: bench.newFolder() });
  const whooshMs = (whoosh.ms * tantivy.textBytes) / whoosh.textBytes;
  const cindex = await bench.codesearchIndex(corpus);

  const row = (name, peer, queryMs) => [
    name,
    size(peer.textBytes ?? textBytes),
    time(peer.ms),
    size(peer.indexBytes),
    time(median(queryMs)),
  ];
  printTable(
    `CJK corpus: building, ${corpus.files.length} files`,
    ["", "Text", "Build", "Index", "Median query"],
    [
      row(
        "Xun",
        xun,
        rows.map(({ ms }) => ms),
      ),
      row(
        "cindex",
        cindex,
        rows.map(({ codesearchMs }) => codesearchMs),
      ),
      row(`Tantivy ${tantivy.version}, 1-2 character n-grams`, tantivy, tantivy.queryMs),
      row(`Whoosh ${whoosh.version} + jieba, one file in ${WHOOSH_STRIDE}`, whoosh, whoosh.queryMs),
    ],
    "Tantivy's and Whoosh's queries run in process and return 20 paths, with no check against the text and no previews.",
  );

  const report = (name, figure) => bench.report.figure("On the CJK corpus", name, figure);
  report("Median query, against `rg -i -F`", speedup(rows, unrested));
  report("Build, against Whoosh + jieba", {
    value: whooshMs / xun.ms,
    unit: UNITS.faster,
    detail: `${time(xun.ms)} against ${time(whooshMs)}, scaled by size from its sample`,
  });
  report("Build, against Tantivy", {
    value: xun.ms / tantivy.ms,
    unit: UNITS.ratio,
    detail: `${time(xun.ms)} against ${time(tantivy.ms)}`,
  });
  report("Index size, of the text", {
    value: (100 * xun.indexBytes) / textBytes,
    unit: UNITS.percent,
    detail: `${size(xun.indexBytes)} of ${size(textBytes)}`,
  });
}
