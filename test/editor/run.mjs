// npm run test:editor [-- [--only SUITE] [PATTERN]]
//   host    the extension-host suite
//   ui      Playwright on the installed .vsix; a pattern picks tests by title
//   engine  the same against a real OpenSearch. It needs Java, so it runs only when named.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { prepareProject } from "../../scripts/setup/dependencies.mjs";
import { main } from "../../scripts/setup/programs.mjs";

await main(async () => {
  prepareProject();
  const { runHostSuite } = await import("./harness/host-suite.mjs");
  const { runUiSuite } = await import("./harness/ui-suite.mjs");
  const { exitWith } = await import("./harness/mocha.mjs");
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "xun-editor-")));
  process.once("exit", () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

  const { values, positionals } = parseArgs({
    options: { only: { type: "string" } },
    allowPositionals: true,
  });
  const tallies = [];
  for (const suite of values.only ? [values.only] : ["host", "ui"]) {
    const home = path.join(scratch, suite);
    tallies.push(await (suite === "host" ? runHostSuite(home) : runUiSuite(home, suite, positionals[0])));
  }
  exitWith(tallies);
});
