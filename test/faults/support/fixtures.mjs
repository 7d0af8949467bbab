import { expect, onTestFinished } from "vitest";
import { runXun } from "../../support/cli.mjs";
import { eventually } from "../../support/eventually.mjs";
import { startServer, tempFolder } from "../../support/fixtures.mjs";
import { createProbe } from "./probe.mjs";
import { createRandom } from "./random.mjs";
import { Workspace } from "./workspace.mjs";

/** A random workspace and a place for its index, with ways to run Xun on them. All last as long as the test. */
export function project(seed, fileCount = 60) {
  const workspace = new Workspace(createRandom(seed), fileCount);
  onTestFinished(workspace.disk.dispose);
  const indexDir = tempFolder().root;
  const { root } = workspace.disk;
  const start = (options) => startServer({ folders: [root], indexDir, ...options });
  return {
    workspace,
    indexDir,
    start,
    async serve(options) {
      const server = await start(options);
      await server.ready();
      return server;
    },
    xun: (...args) => runXun([...args, root, "--index-dir", indexDir]),
  };
}

export function tempProbe(faults) {
  const scratch = tempFolder();
  return { ...createProbe(scratch.at("journal"), faults), letGo: () => scratch.write("journal.go", "") };
}

/** Waits until the exact hits of `query` are these paths. */
export function finds(server, query, paths) {
  return eventually(async () => expect(await server.exactPaths(query), query).toEqual(paths.toSorted()), {
    seconds: 40,
  });
}

export function stores(server, storage) {
  return eventually(async () => expect((await server.status()).folders[0].storage).toBe(storage), {
    seconds: 45,
  });
}

/** Root may read and write anything, unless it gives up the capabilities for that. */
export const OBEYING_MODES =
  process.getuid?.() === 0
    ? { launcher: ["setpriv", "--bounding-set=-dac_override,-dac_read_search", "--inh-caps=-all"] }
    : {};
