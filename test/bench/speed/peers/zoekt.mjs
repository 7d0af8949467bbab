import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { describeCorpus } from "../corpora.mjs";
import { note } from "../report.mjs";
import { timeCommand } from "../timing.mjs";
import { askProcess, installOnce, PAGE } from "./process.mjs";

const MODULE = "github.com/sourcegraph/zoekt";
/** Zoekt has no releases, so this names a commit. */
export const ZOEKT_COMMIT = "c747a3bccc2a";
const VERSION = `v0.0.0-20260114143800-${ZOEKT_COMMIT}`;

/** Returns the folder of the programs `zoekt-index` and `zoekt-search`. */
export function installZoekt(cache) {
  const source = fs.readFileSync(path.join(import.meta.dirname, "zoekt-search.go"));
  return installOnce(cache, `zoekt-${digest(VERSION, source)}`, (run, folder) => {
    fs.writeFileSync(path.join(folder, "main.go"), source);
    run("go", "mod", "init", "zoekt-search");
    run("go", "get", `${MODULE}@${VERSION}`);
    run("go", "build", "-mod=mod", "-o", ".", ".", `${MODULE}/cmd/zoekt-index`);
  });
}

/** Builds an index in `indexDir`. Symbols are left out, as they would depend on which ctags the machine has. */
export async function zoektBuild(programs, { root }, indexDir) {
  const args = ["-index", indexDir, "-disable_ctags", root];
  const { ms } = await timeCommand(path.join(programs, "zoekt-index"), args);
  return { buildMs: ms, indexDir, indexBytes: describeCorpus(indexDir).bytes };
}

/** The build takes minutes, so it stays in the cache with its figures. One that is used again has `builtAt`. */
export async function cachedZoektBuild(programs, corpus, { cache, rebuildZoekt }) {
  const folder = path.join(cache, `zoekt-index-${digest(VERSION, corpus.root, `${corpus.bytes}`)}`);
  const figures = path.join(folder, "build.json");
  if (fs.existsSync(figures) && !rebuildZoekt) return JSON.parse(fs.readFileSync(figures, "utf8"));
  note(`building Zoekt's index in ${folder}, which takes minutes`);
  fs.rmSync(folder, { recursive: true, force: true });
  const build = await zoektBuild(programs, corpus, path.join(folder, "shards"));
  fs.writeFileSync(figures, JSON.stringify({ ...build, builtAt: new Date().toISOString() }));
  return build;
}

/** Opens the index in a new process, and asks it each text once. Returns { rows, residentBytes }. */
export function askZoekt(programs, { indexDir }, texts) {
  return askProcess(path.join(programs, "zoekt-search"), [], { indexDir, page: PAGE, texts });
}

/** So that no query waits for the disk. */
export function readIntoPageCache({ indexDir }) {
  for (const file of fs.readdirSync(indexDir)) fs.readFileSync(path.join(indexDir, file));
}

function digest(...parts) {
  return parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 12);
}
