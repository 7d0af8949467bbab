// Has fff scan a folder, and asks it for first pages. Reads its job from standard input and prints JSON.
// It stays until standard input closes, so that its memory can be read.
import { once } from "node:events";
import { createRequire } from "node:module";
import readline from "node:readline";
import { timed } from "../timing.mjs";

const READY_MS = 900_000;

function unwrap({ ok, value, error }) {
  if (!ok) throw new Error(`fff: ${error}`);
  return value;
}

const input = readline.createInterface({ input: process.stdin });
const { library, root, page, texts } = JSON.parse((await once(input, "line"))[0]);
const { FileFinder } = createRequire(import.meta.url)(library);

const { ms: buildMs, value: finder } = await timed(async () => {
  const created = unwrap(FileFinder.create({ basePath: root }));
  if (!unwrap(await created.waitForIndexReady(READY_MS))) throw new Error("fff did not finish its scan.");
  return created;
});

const rows = [];
for (const text of texts) {
  // fff ignores case only in a query without capitals. Its page counts lines, so one line a file makes it count files.
  const options = { mode: "plain", pageSize: page, maxMatchesPerFile: 1 };
  const { ms, value } = await timed(() => unwrap(finder.grep(text.toLowerCase(), options)));
  rows.push({ ms, files: value.items.length });
}
console.log(JSON.stringify({ buildMs, files: unwrap(finder.getScanProgress()).scannedFilesCount, rows }));
await once(input, "close");
finder.destroy();
