// Runs the tests of this folder against a real engine:
//   npm run test:cluster [-- [ENGINE | URL] [VITEST ARGUMENTS]]
// ENGINE is opensearch (2, the default), opensearch-3, elasticsearch (7), elasticsearch-8 or elasticsearch-9.
// opensearch-3 and elasticsearch-9 need a JDK 21 or newer: JAVA_HOME, if set, says which JDK is used.
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { build, PROJECT_ROOT } from "../support/binary.mjs";
import { ENGINES, startNode } from "./engines/nodes.mjs";

async function vitest(args, env) {
  const command = [path.join("node_modules", "vitest", "vitest.mjs"), "run", "--project", "cluster", ...args];
  const child = spawn(process.execPath, command, {
    cwd: PROJECT_ROOT,
    env: { ...process.env, ...env },
    stdio: "inherit",
  });
  const [status] = await once(child, "exit");
  return status ?? 1;
}

async function test(target, args) {
  if (!ENGINES.includes(target)) {
    console.log("Left out: failover.test.mjs, which must start and stop nodes of its own.");
    return vitest(["--exclude", "**/failover.test.mjs", ...args], { XUN_TEST_URL: target });
  }
  console.log(`Starting ${target}`);
  const { url, stop } = await startNode(target);
  try {
    return await vitest(args, { XUN_TEST_URL: url, XUN_TEST_ENGINE: target });
  } finally {
    await stop();
  }
}

const args = process.argv.slice(2);
const target = ENGINES.includes(args[0]) || /^https?:/.test(args[0]) ? args.shift() : ENGINES[0];
build();
process.exitCode = await test(target, args);
