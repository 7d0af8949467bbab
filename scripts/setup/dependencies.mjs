import fs from "node:fs";
import path from "node:path";
import { runNode, runNpm } from "./programs.mjs";
import { ROOT } from "./project.mjs";

/** Takes any checkout, fresh or stale, to one with its dependencies and a current build. */
export function prepareProject() {
  installDependencies();
  runNode(["scripts/build.mjs"]);
}

/** Runs `npm ci`, unless node_modules already holds what the lock file names. */
function installDependencies() {
  const wanted = packagesIn("package-lock.json");
  const installed = packagesIn("node_modules/.package-lock.json");
  const isInstalled = ([name, { version, optional }]) =>
    name === "" || optional || installed[name]?.version === version;
  if (Object.entries(wanted).every(isInstalled)) return;
  console.log("Installing dependencies…");
  runNpm(["ci", "--include=dev", "--loglevel=error"]);
}

function packagesIn(lockFile) {
  const file = path.join(ROOT, lockFile);
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")).packages : {};
}
