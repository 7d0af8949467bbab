// The kernels and the precomputed tables take most of a build's time, so each is kept under a name with a hash of its inputs.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../setup/project.mjs";

const CACHE = path.join(ROOT, "node_modules/.cache/xun-build");

export function hashAll(inputs) {
  const hash = createHash("sha256");
  for (const input of inputs) hash.update(input);
  return hash.digest("hex").slice(0, 16);
}

export function readCached(name) {
  const file = path.join(CACHE, name);
  return fs.existsSync(file) ? fs.readFileSync(file) : undefined;
}

export function writeCached(name, contents) {
  const file = path.join(CACHE, name);
  fs.mkdirSync(CACHE, { recursive: true });
  // Another build may be reading it.
  const draft = `${file}.${process.pid}`;
  fs.writeFileSync(draft, contents);
  fs.renameSync(draft, file);
}
