import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { describe, it } from "mocha";
import { ROOT } from "../../scripts/setup/project.mjs";
import { connectAgent } from "../support/mcp.mjs";
import { SERVED_ENV } from "../support/sharing.mjs";
import { assertCutsByJieba } from "./cuts.mjs";
import { assertReadsPdf } from "./documents.mjs";

/** With this as the compiler, nodejieba's build fails as it does on a machine without one. */
const NO_COMPILER = { CXX: "false", npm_config_build_from_source: "true" };

const GIT_URL = `git+${pathToFileURL(ROOT)}`;

// The tarball is the one that extension.test.mjs packed.
const CASES = [
  { name: "the tarball", args: ["--global", "xun.tgz"], bin: "bin", hasAddon: true },
  { name: "the tarball, where nodejieba cannot be built", args: ["--global", "xun.tgz"], bin: "bin" },
  { name: "a git URL, where nodejieba cannot be built", args: [GIT_URL], bin: "node_modules/.bin" },
];

describe("The xun command", () => {
  for (const [at, { name, args, bin, hasAddon }] of CASES.entries()) {
    it(`searches after an install from ${name}`, function () {
      const { user } = this;
      const prefix = user.at(`prefix-${at}`);
      user.npm(user.at(), ["install", `--prefix=${prefix}`, ...args], hasAddon ? {} : NO_COMPILER);
      const { status, stdout, stderr } = spawnSync(`${prefix}/${bin}/xun`, ["search", "-l", "-w", "握手"], {
        cwd: user.documents,
        env: { ...process.env, XDG_CACHE_HOME: `${prefix}/cache` },
        encoding: "utf8",
      });
      assert.deepEqual([status, stdout], [0, "docs/连接池.md\n"], stderr);
      assertCutsByJieba([`${prefix}/${bin}/xun`], `${prefix}/cuts`);
      assertReadsPdf([`${prefix}/${bin}/xun`], `${prefix}/pdf`);
    });
  }

  it("serves an agent from the installed tarball", async function () {
    const { user } = this;
    const prefix = user.at("prefix-0");
    const env = { XDG_CACHE_HOME: `${prefix}/cache` };
    const agent = await connectAgent([`${prefix}/bin/xun`, "mcp"], { cwd: user.documents, env });
    try {
      const answer = await agent.ask("search", { query: "握手", wholeWord: true, maxLines: 0 });
      assert.deepEqual([answer, agent.errors], ["1 file matches.\n\ndocs/连接池.md", []]);
    } finally {
      await agent.close();
    }
  });

  it("answers a command from the installed tarball's xun watch", async function () {
    const { user } = this;
    const xun = user.at("prefix-0/bin/xun");
    const options = {
      cwd: user.documents,
      env: { ...process.env, XDG_CACHE_HOME: user.at("prefix-0/cache") },
    };
    const watch = spawn(xun, ["watch"], { ...options, stdio: ["ignore", "pipe", "inherit"] });
    try {
      await once(watch.stdout, "data");
      const env = { ...options.env, ...SERVED_ENV };
      const found = spawnSync(xun, ["search", "-l", "-tmd", "-e", "握手", "docs"], {
        ...options,
        env,
        encoding: "utf8",
      });
      assert.deepEqual(
        [found.stdout, found.stderr],
        ["docs/连接池.md\n", `xun: server ${watch.pid} answered\n`],
      );
    } finally {
      watch.kill();
    }
    assert.deepEqual(await once(watch, "exit"), [0, null]);
  });

  it("names the two steps that a global install from a git URL takes", function () {
    const { user } = this;
    const args = ["install", "--global", `--prefix=${user.at("prefix-git")}`, GIT_URL];
    assert.throws(() => user.npm(user.at(), args, NO_COMPILER), /npm pack GIT-URL/);
  });
});
