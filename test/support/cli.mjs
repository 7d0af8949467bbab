import { spawn } from "node:child_process";
import fs from "node:fs";
import { binary } from "./binary.mjs";

/** Runs the built `xun` with piped output. Resolves with `{ status, stdout, stderr }` however it ends. */
export function runXun(args, options) {
  return run(process.execPath, [binary(), ...args], options);
}

/** A program that outlasts `timeout` is killed, and its status is then "SIGKILL". */
export function run(command, args, { cwd, env, timeout, encoding = "utf8" } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout,
    killSignal: "SIGKILL",
  });
  const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
    const chunks = [];
    stream.on("data", (chunk) => chunks.push(chunk));
    return () => Buffer.concat(chunks).toString(encoding);
  });
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) =>
      resolve({ status: code ?? signal, stdout: stdout(), stderr: stderr() }),
    );
  });
}

export function shellQuoted(word) {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** Puts an `xun` command in a scratch folder, as an install would, and returns a PATH that leads to it. */
export function pathWithXun(folder) {
  folder.write("bin/xun", `#!/bin/sh\nexec ${[process.execPath, binary()].map(shellQuoted).join(" ")} "$@"`);
  fs.chmodSync(folder.at("bin/xun"), 0o755);
  return `${folder.at("bin")}:${process.env.PATH}`;
}
