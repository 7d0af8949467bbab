import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./project.mjs";

const isWindows = process.platform === "win32";

/** The first of `names` that is on the PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  const endings = isWindows ? [".cmd", ".exe"] : [""];
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => path.join(folder, name + ending))))
    .find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
}

/** Runs a program to its end, and throws if it fails. A `quiet` one shows its output only then. */
export function run(program, args, { quiet = false, cwd = ROOT, env } = {}) {
  // Windows starts a .cmd file only through its shell.
  const shell = program.endsWith(".cmd");
  const [file, ...rest] = [program, ...args].map((word) => (shell ? `"${word}"` : word));
  const { status, signal, error, stdout, stderr } = spawnSync(file, rest, {
    cwd,
    shell,
    env: { ...process.env, ...env },
    stdio: quiet ? "pipe" : "inherit",
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status === 0) return stdout;
  const cause = error?.message ?? `it ended with ${signal ?? `status ${status}`}`;
  throw new Error(`${path.basename(program)} ${args.join(" ")}: ${cause}\n${stdout ?? ""}${stderr ?? ""}`);
}

export function runNode(args, options) {
  return run(process.execPath, args, options);
}

export function runNpm(args, options = {}) {
  return run(findProgram("npm") ?? "npm", ["--no-audit", "--no-fund", ...args], {
    ...options,
    env: { ...addonEnvironment(), ...options.env },
  });
}

/** With a compiler and Node's own headers at hand, a native addon is built without downloading anything. */
function addonEnvironment() {
  const prefix = path.resolve(fs.realpathSync(process.execPath), "../..");
  const canBuild = fs.existsSync(path.join(prefix, "include/node/node.h")) && findProgram("c++", "g++");
  return canBuild ? { npm_config_nodedir: prefix, npm_config_build_from_source: "true" } : {};
}

/** Runs a script's body, and ends with a message instead of a stack if it fails. */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(error.message);
    process.exit(1);
  }
}
