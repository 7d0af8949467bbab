// Kills a server at work, again and again on one index, and checks the next start each time.
import assert from "node:assert/strict";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { eventually } from "../../support/eventually.mjs";
import { isRunning } from "../../support/processes.mjs";
import { createFolder } from "../../support/scratch.mjs";
import { Server } from "../../support/server.mjs";
import { createProbe } from "./probe.mjs";
import { createRandom } from "./random.mjs";
import { assertNoOrphans, committedIn } from "./stored.mjs";
import { Workspace } from "./workspace.mjs";

/** Enough for a merge to go to a thread. */
const FILES = 600;
/** About how often each kind of work writes, renames or removes a file. */
const STEPS = { build: 12, edit: 8, merge: 8, reindex: 11 };
const PATIENCE = { seconds: 300 };

export class KillTrials {
  #scratch = createFolder();
  #indexDir = this.#scratch.at("index");
  /** How long each kind of work last took to its end, which is the span that a timed kill is drawn from. */
  #milliseconds = {};
  #count = 0;

  constructor(seed) {
    this.random = createRandom(seed);
    this.workspace = new Workspace(this.random, FILES).addBallast();
    this.#scratch.mkdir("tmp");
  }

  /** One kill and its checks. Resolves with the kind of work, and whether the kill came before its end. */
  async next() {
    const kinds = Object.keys(STEPS);
    const work = kinds[this.#count++ % kinds.length];
    if (work === "build") fs.rmSync(this.#indexDir, { recursive: true, force: true });
    this.#scratch.mkdir("index");
    const edited = work === "edit" || work === "merge" ? this.#edit() : 0;
    const wasInterrupted = await this.#kill(work);
    const mostReread = work === "build" ? this.workspace.files.size - Math.sign(this.#committed()) : edited;
    await this.#checkNextStart(mostReread);
    return { work, wasInterrupted };
  }

  dispose() {
    this.#scratch.dispose();
    this.workspace.disk.dispose();
  }

  #committed() {
    return committedIn(this.#indexDir).length;
  }

  /** Returns the most files that are new to the index. */
  #edit() {
    const { workspace, random } = this;
    workspace.remove(workspace.anyPath());
    workspace.write(`d0/new${this.#count}.txt`);
    return 1 + random.some(150, () => workspace.write(workspace.anyPath())).length;
  }

  async #kill(work) {
    const span = this.#milliseconds[work];
    const isTimed = span !== undefined && this.random.below(2) === 0;
    const killAtStep = isTimed ? undefined : 1 + this.random.below(STEPS[work]);
    const share = this.random.below(1000) / 1000;
    const { server, probe } = await this.#start({ killAtStep });
    const start = performance.now();
    const timer = isTimed ? setTimeout(() => server.kill(), share * span) : undefined;
    const wasInterrupted = await perform(work, server, this.random.below(12) === 0).then(
      () => false,
      async (error) => {
        // A request may fail only because the server was killed.
        if ((await Promise.race([server.exited, sleep(60_000, "alive", { ref: false })])) !== "SIGKILL") {
          await server.kill();
          throw error;
        }
        return true;
      },
    );
    clearTimeout(timer);
    const elapsed = performance.now() - start;
    this.#milliseconds[work] = wasInterrupted && isTimed ? span : elapsed;
    await server.kill();
    await this.#assertNothingLingers(probe);
    return wasInterrupted;
  }

  async #checkNextStart(mostReread) {
    const { server, probe } = await this.#start();
    try {
      assert.equal((await server.ready(PATIENCE.seconds)).files, this.workspace.files.size);
      await this.workspace.check(server, 6);
      assert.doesNotMatch(server.logged(), /is damaged/);
      assert.equal(server.shown(), "");
      assert.equal(await server.stop(), 0);
    } finally {
      await server.kill();
    }
    const reread = probe.indexed().length;
    assert.ok(reread <= mostReread, `Read ${reread} files again, where ${mostReread} were the most needed.`);
    assertNoOrphans(this.#indexDir);
    await this.#assertNothingLingers(probe);
  }

  #assertNothingLingers(probe) {
    return eventually(() => {
      assert.deepEqual(probe.pids().filter(isRunning), []);
      assert.deepEqual(fs.readdirSync(this.#scratch.at("tmp")), []);
    }, PATIENCE);
  }

  async #start(faults) {
    const probe = createProbe(this.#scratch.at("journal"), faults);
    const server = await Server.start({
      folders: [this.workspace.disk.root],
      indexDir: this.#indexDir,
      env: { ...probe.env, TMPDIR: this.#scratch.at("tmp") },
    });
    return { server, probe };
  }
}

async function perform(work, server, withJieba) {
  // Han text starts jieba, whose process must not outlive the kill.
  if (withJieba) await server.search("连接池");
  await server.ready(PATIENCE.seconds);
  if (work === "merge") await server.request("xun/optimize", {});
  if (work === "reindex") await server.request("xun/reindex", {});
  // The last commit is part of the work. Shutting down would end jieba in order, which is not the case to test.
  await server.request(withJieba ? "xun/optimize" : "shutdown", {});
}
