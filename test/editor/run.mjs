// npm run test:editor [-- [--only SUITE] [PATTERN]]
//   host    the extension-host suite
//   ui      Playwright on the installed .vsix; a pattern picks tests by title
//   engine  the same against a real OpenSearch. It needs Java, so it runs only when named.
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { prepareProject } from "../../scripts/setup/dependencies.mjs";
import { main } from "../../scripts/setup/programs.mjs";

const UNFINISHED = { passes: 0, failures: 1, total: 1 };

/** A part is the host suite, or one file of another. */
function partsOf(suite) {
  if (suite === "host") return [suite];
  const files = fs.readdirSync(path.join(import.meta.dirname, suite));
  return files.sort().map((file) => `${suite}/${file}`);
}

/** Runs parts in a process, an editor and a browser of their own, and notes the tally of each as it comes. */
async function attempt(parts, home, pattern, tallies) {
  for (const part of parts) tallies.set(part, UNFINISHED);
  const entry = path.join(import.meta.dirname, "harness/attempt.mjs");
  const child = fork(entry, [JSON.stringify({ parts, home, pattern })]);
  child.on("message", ({ part, tally }) => tallies.set(part, tally));
  await once(child, "close");
}

await main(async () => {
  prepareProject();
  const { exitWith, failuresOf, sumOf } = await import("./harness/mocha.mjs");
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "xun-editor-")));
  process.once("exit", () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  // Ctrl+C reaches the attempt too, which needs a moment to stop its editor.
  let isInterrupted = false;
  process.once("SIGINT", () => (isInterrupted = true));

  const { values, positionals } = parseArgs({
    options: { only: { type: "string" } },
    allowPositionals: true,
  });
  const suites = (values.only ? [values.only] : ["host", "ui"]).map(partsOf);
  const tallies = new Map();
  const failedParts = () => suites.flat().filter((part) => failuresOf(tallies.get(part)) > 0);

  await attempt(suites.flat(), path.join(scratch, "1"), positionals[0], tallies);
  // On a busy machine the workbench can move the focus late, and a key goes astray. A real fault fails twice.
  if (failedParts().length > 0 && !isInterrupted) {
    console.log(`SECOND TRY, in a new editor, of: ${failedParts().join(", ")}`);
    await attempt(failedParts(), path.join(scratch, "2"), positionals[0], tallies);
  }
  if (failedParts().length > 0) console.log(`Failed or unfinished: ${failedParts().join(", ")}`);
  exitWith(suites.map((parts) => sumOf(parts.map((part) => tallies.get(part)))));
});
