// A team's index on the cluster under test, under a name of its own and deleted with the test.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { expect, onTestFinished } from "vitest";
import { ClusterBackend } from "../../../server/backends/cluster/cluster-backend";
import { Connection } from "../../../server/backends/cluster/connection";
import { parseClusterFlags } from "../../../server/cli/cluster-commands";
import { Push } from "../../../server/engine/push/push";
import { DEFAULT_SETTINGS } from "../../../shared/settings";
import { binary } from "../../support/binary.mjs";
import { runXun } from "../../support/cli.mjs";
import { eventually } from "../../support/eventually.mjs";
import { startServer } from "../../support/fixtures.mjs";
import { createFolder } from "../../support/scratch.mjs";

export const NEVER = new AbortController().signal;

export const CLUSTER_URL = process.env.XUN_TEST_URL;
if (!CLUSTER_URL) throw new Error('These tests need a cluster: run them with "npm run test:cluster".');

export class Team {
  #connections = [];

  constructor({ url = CLUSTER_URL, credentials, index = `xun-test-${randomUUID().slice(0, 8)}` } = {}) {
    this.index = index;
    Object.assign(this, parseClusterFlags({ url, clusterIndex: this.index, timeout: 50 }));
    this.credentials = credentials ?? this.credentials;
    this.connection = this.#connect();
  }

  /** A request straight to the engine. */
  send(method, path, body) {
    return this.connection.send({ method, path, body }, NEVER);
  }

  /** The names of this team's indexes, in use or not. */
  async indexes() {
    return Object.keys(await this.send("GET", `/${this.index}*/_mapping`));
  }

  backend({ cluster, credentials } = {}) {
    return new ClusterBackend(this.#connect(cluster, credentials));
  }

  /** Pushes a folder in this process, and returns the report. Takes the options of `Push`, and `rebuild`. */
  async pushFolder(root, { rebuild, cluster, settings, ...options } = {}) {
    const push = new Push({
      cluster: { ...this.cluster, ...cluster },
      credentials: this.credentials,
      settings: { ...DEFAULT_SETTINGS, ...settings },
      root,
      repo: "app",
      requestBytes: 1 << 20,
      retries: 8,
      log: () => {},
      ...options,
    });
    try {
      return await (rebuild ? push.rebuild() : push.update());
    } finally {
      await push.close();
    }
  }

  /** As `pushFolder`, for `{ path: content }`. */
  async push(files, options) {
    const disk = createFolder(files);
    try {
      return await this.pushFolder(disk.root, options);
    } finally {
      disk.dispose();
    }
  }

  /** The files that the cluster proposes for a text, as sorted "repo/path". */
  async holding(text) {
    const found = await everyCandidate(this.backend(), { indexQuery: { kind: "text", text } });
    return found.map(({ repo, path }) => `${repo}/${path}`).sort();
  }

  /** The flags that name this team's index. */
  flags(url = this.cluster.url) {
    return ["--url", url, "--cluster-index", this.index];
  }

  xun(args, { url, ...options } = {}) {
    return runXun([...args, ...this.flags(url)], options);
  }

  /** Runs `xun push --watch` until the test ends. Without retries, so that it is the watch itself that must try again. */
  watch(root, url) {
    const args = ["push", root, "--repo", "app", "--watch", "--retries", "0", ...this.flags(url)];
    const child = spawn(process.execPath, [binary(), ...args]);
    onTestFinished(() => void child.kill());
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
    return {
      output: () => output,
      says: (pattern) => eventually(() => expect(output).toMatch(pattern), { seconds: 30 }),
    };
  }

  /** A language server that searches this team's index beside `folders`. */
  async serve({ cluster, settings, ...options } = {}) {
    const all = { ...settings, cluster: { ...this.cluster, ...cluster } };
    const server = await startServer({ settings: all, credentials: this.credentials, ...options });
    await server.ready();
    return server;
  }

  async dispose() {
    for (const name of await this.indexes()) await this.send("DELETE", `/${name}`);
    await Promise.all(this.#connections.map((connection) => connection.close()));
  }

  #connect(cluster, credentials = this.credentials) {
    this.#connections.push(new Connection({ ...this.cluster, ...cluster }, credentials));
    return this.#connections.at(-1);
  }
}

export function newTeam(options) {
  const team = new Team(options);
  onTestFinished(() => team.dispose());
  return team;
}

export function select(backend, selection) {
  return backend.select({ ranking: [], sort: "relevance", ...selection }, NEVER);
}

export async function drain(candidates, batch = 500) {
  const all = [];
  for (let more; (more = await candidates.next(batch)).length > 0;) all.push(...more);
  return all;
}

export async function everyCandidate(backend, selection) {
  return drain(await select(backend, selection));
}
