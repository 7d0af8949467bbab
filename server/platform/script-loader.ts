// Node 20 parses and compiles a module anew at each start, but a script can be given the bytecode of an earlier run.
// So the build makes scripts of the code whose start counts; see scripts/bundling/scripts.mjs.
import fs from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";
import { CodeCache } from "./code-cache";
import { distPath } from "./entry-path";

/** What a script evaluates to. */
type Wrapper = (module: { exports: unknown }, require: NodeJS.Require, scriptUrl: string) => void;

/** By then a server has started, and V8 has not yet thrown away the bytecode that ran only once. */
const MAX_SAVE_DELAY_MS = 5000;

const exportsByName = new Map<string, unknown>();

/** Runs `dist/NAME.script.js`, once, and returns its exports. */
export function loadScript(name: string): unknown {
  if (!exportsByName.has(name)) exportsByName.set(name, runScript(name));
  return exportsByName.get(name);
}

function runScript(name: string): unknown {
  const filename = distPath(`${name}.script.js`);
  const source = fs.readFileSync(filename);
  // Each command runs other functions, and reading the bytecode of all would slow each.
  const command = /^[a-z]{1,16}$/.exec(process.argv.at(2) ?? "") ?? [];
  const cache = new CodeCache([name, ...command].join("-"), source);
  const cached = cache.read();
  // The build has made it ASCII.
  const script = new Script(source.toString("latin1"), { filename, cachedData: cached?.data });
  const module = { exports: {} };
  (script.runInThisContext() as Wrapper)(module, createRequire(filename), pathToFileURL(filename).href);
  const save = (): void => cache.write(() => script.createCachedData());
  const isMissing = !cached || script.cachedDataRejected;
  // A thread may be ended without notice.
  if (isMissing && !isMainThread) save();
  if (isMissing || cached.isDue) whenWarm(save);
  return module.exports;
}

/** V8 compiles a function at its first call, so the later a cache is saved, the more it holds. */
function whenWarm(save: () => void): void {
  const saveIfSuccessful = (): void => {
    process.off("exit", saveIfSuccessful);
    clearTimeout(timer);
    // A command that failed or found nothing has run little of what the next one needs.
    if (!process.exitCode) save();
  };
  const timer = setTimeout(saveIfSuccessful, MAX_SAVE_DELAY_MS).unref();
  process.on("exit", saveIfSuccessful);
}
