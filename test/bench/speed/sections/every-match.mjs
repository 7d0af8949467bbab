import { ripgrepTime } from "../peers.mjs";
import { printTable, time, times } from "../report.mjs";
import { timed } from "../timing.mjs";
import { withReadyServer } from "../xun.mjs";

// From a handful of lines to over a million.
const TEXTS = [
  "tcp_fastopen_cookie_gen",
  "内存屏障",
  "kmalloc",
  "spin_lock_irqsave",
  "return -ENOMEM;",
  "return",
];
const EVERY_FILE = { mode: "literal", limit: 100_000 };

export async function everyMatch(bench) {
  const corpus = bench.code();
  const { indexDir } = await bench.index(corpus);
  const rows = [];
  await withReadyServer(corpus, indexDir, async (server) => {
    for (const text of TEXTS) {
      const files = await timed(() => server.search(text, { ...EVERY_FILE, maxLines: 0 }));
      const lines = await timed(() => server.search(text, { ...EVERY_FILE, maxLines: 1_000_000 }));
      const lineCount = lines.value.hits.reduce((sum, hit) => sum + hit.lines.length, 0);
      const ripgrepMs = await ripgrepTime(corpus, { text });
      const figures = [time(files.ms), time(lines.ms), time(ripgrepMs), times(ripgrepMs / lines.ms)];
      rows.push([`\`${text}\``, files.value.hits.length, lineCount, ...figures]);
    }
  });
  const header = [
    "Query",
    "Files",
    "Lines",
    "Xun, all files",
    "Xun, all lines",
    "ripgrep",
    "ripgrep / Xun, all lines",
  ];
  const remark =
    "Xun's times include ranking, and writing and parsing the JSON. ripgrep's output is thrown away.";
  printTable("Linux tree: fetching all matches", header, rows, remark);
}
