// npm run test:editor [-- PATTERN]: the extension-host suite, then Playwright on the installed .vsix.
// With a pattern, only the Playwright tests whose titles match it; with "host", only that suite.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { prepareProject } from "../../scripts/setup/dependencies.mjs";
import { main } from "../../scripts/setup/programs.mjs";

await main(async () => {
  prepareProject();
  const { runHostSuite } = await import("./harness/host-suite.mjs");
  const { runUiSuite } = await import("./harness/ui-suite.mjs");
  const { exitWith } = await import("./harness/mocha.mjs");
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "xun-editor-")));
  process.once("exit", () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

  const pattern = process.argv[2];
  const tallies = [];
  if (pattern === undefined || pattern === "host")
    tallies.push(await runHostSuite(path.join(scratch, "host")));
  if (pattern !== "host") tallies.push(await runUiSuite(path.join(scratch, "ui"), pattern));
  exitWith(tallies);
});
