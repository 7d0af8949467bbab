// Folders and servers that last as long as the test that asks for them.
import { onTestFinished, test } from "vitest";
import { binary } from "./binary.mjs";
import { run, runXun, shellQuoted } from "./cli.mjs";
import { createFolder, manyFiles } from "./scratch.mjs";
import { Server } from "./server.mjs";

/** Undefined under vitest, which keeps its own. */
let cleanups;

/** Runs `cleanup` when the current test ends, before those that were named earlier. */
export function afterTest(cleanup) {
  if (cleanups) cleanups.push(cleanup);
  else onTestFinished(cleanup);
}

/** For a runner other than vitest. Gives the function that it must call after each test. */
export function collectCleanups() {
  cleanups = [];
  return async () => {
    while (cleanups.length > 0) await cleanups.pop()();
  };
}

export function tempFolder(files) {
  const folder = createFolder(files);
  afterTest(folder.dispose);
  return folder;
}

/** Takes the options of `Server.start`; the index goes to a temporary folder unless `indexDir` is given. */
export async function startServer({ indexDir = tempFolder().root, ...options }) {
  const server = await Server.start({ indexDir, ...options });
  afterTest(() => server.kill());
  return server;
}

/** A folder of `files`, and a server that has indexed it. */
export async function serveFiles(files, options) {
  const disk = tempFolder(files);
  const indexDir = tempFolder().root;
  const server = await startServer({ folders: [disk.root], indexDir, ...options });
  await server.ready();
  return { disk, server, indexDir };
}

/** For what is observed through /proc or util-linux. The runner lists these tests as skipped elsewhere. */
export const linuxTest = test.runIf(process.platform === "linux");

/** 1,500 files with "needle": enough text for a build to go to the threads and report its progress. */
export function slowFiles() {
  const words = (file) =>
    Array.from({ length: 200 }, (_, i) => `w${((file * 200 + i) * 7919).toString(36)} `);
  return manyFiles(1500, (file) => `needle\n${words(file).join("").repeat(16)}`);
}

/** A folder of `files`, and functions that run `xun` in it with an index folder of its own. */
export function commandLine(files) {
  const disk = tempFolder(files);
  const indexDir = tempFolder().root;
  const withIndexDir = ([command, ...rest]) => [command, "--index-dir", indexDir, ...rest];
  const script = (args) => [process.execPath, binary(), ...withIndexDir(args)].map(shellQuoted).join(" ");
  const options = (env) => ({ cwd: disk.root, env: { NO_COLOR: "", TERM: "xterm", ...env } });
  return {
    disk,
    indexDir,
    xun: (...args) => runXun(withIndexDir(args), options()),
    /** `xun ARGS` followed by `rest`, such as a pipe. Output comes back as latin1, a character for each byte. */
    inShell: (args, rest, env) =>
      run("bash", ["-o", "pipefail", "-c", `${script(args)} ${rest}`], {
        ...options(env),
        encoding: "latin1",
      }),
    /** Both streams on a pseudo-terminal, through util-linux's `script`. */
    onTerminal: async (args, env) =>
      (await run("script", ["-qec", script(args), "/dev/null"], options(env))).stdout.replaceAll(
        "\r\n",
        "\n",
      ),
  };
}
