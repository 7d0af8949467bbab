// npm run test:install [-- --cold]: installs the last commit in each way that a new user can, and searches with it.
// --cold starts from empty caches, and also runs `npm test` on a fresh clone.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { prepareProject } from "../../scripts/setup/dependencies.mjs";
import { main } from "../../scripts/setup/programs.mjs";

await main(async () => {
  const { cold } = parseArgs({ options: { cold: { type: "boolean" } } }).values;
  prepareProject();
  const { runMocha, exitWith } = await import("../editor/harness/mocha.mjs");
  const { Newcomer } = await import("./newcomer.mjs");
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "xun-install-")));
  process.once("exit", () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

  const names = ["extension", "command", ...(cold ? ["fresh-test"] : [])];
  const files = names.map((name) => path.join(import.meta.dirname, `${name}.test.mjs`));
  exitWith([await runMocha(files, { user: new Newcomer(scratch, { cold }) }, { timeout: 0 })]);
});
