import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const PROJECT_ROOT = path.resolve(import.meta.dirname, "../..");

export const MANIFEST = JSON.parse(fs.readFileSync(path.join(PROJECT_ROOT, "package.json"), "utf8"));

/** The built `xun`, or that of the unpacked package in XUN_TEST_PACKAGE, to be run with node. */
export function binary() {
  const file = path.join(process.env.XUN_TEST_PACKAGE ?? PROJECT_ROOT, MANIFEST.bin.xun);
  if (!fs.existsSync(file)) throw new Error(`${file} is missing: run "npm run build" first.`);
  return file;
}

/** For scripts, which must not measure or check a stale build. */
export function build() {
  execFileSync(process.execPath, [path.join(PROJECT_ROOT, "scripts/build.mjs")], { stdio: ["ignore", 2, 2] });
}
