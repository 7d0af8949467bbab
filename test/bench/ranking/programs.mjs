import { spawnSync } from "node:child_process";

/** Runs a program to its end and returns its output, as bytes. `title` is the name to install it by. */
export function readOutput({ command, title }, args, options) {
  const { error, status, signal, stdout, stderr } = spawnSync(command, args, {
    maxBuffer: Infinity,
    ...options,
  });
  if (status === 0) return stdout;
  if (error?.code === "ENOENT")
    throw new Error(`Measuring a repository needs ${title}, and there is no "${command}" on the PATH.`);
  const cause = stderr?.toString().trim() || (error?.message ?? `it ended with ${signal ?? status}`);
  throw new Error(`${command} failed: ${cause}`);
}
