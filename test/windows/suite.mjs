// suite.mjs TEST-FILE TALLY-FILE: the part of run.mjs that runs on Windows' Node. Mocha runs the tests, as vitest
// would need its bundler's binaries for Windows.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { runMocha } from "../editor/harness/mocha.mjs";
import { collectCleanups } from "../support/fixtures.mjs";
import { disposeFolder } from "../support/scratch.mjs";

const [testFile, tallyFile] = process.argv.slice(2);
if (process.platform !== "win32") throw new Error("Run these tests with npm run test:windows.");

// Every workspace, index and scratch file lies under a name that no ANSI code page of the West can spell.
const home = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "张三 的文档 ")));
Object.assign(process.env, { TEMP: home, TMP: home, LOCALAPPDATA: home, XDG_CACHE_HOME: "" });

const tally = await runMocha(
  [testFile],
  {},
  { timeout: 180_000, rootHooks: { afterEach: collectCleanups() } },
);
disposeFolder(home);
fs.writeFileSync(tallyFile, JSON.stringify(tally));
process.exit(0);
