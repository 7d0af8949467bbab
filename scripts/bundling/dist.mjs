import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { collectLicences, licenceOfVendored } from "../packaging/licences.mjs";
import { ROOT } from "../setup/project.mjs";
import { JIEBA_WASM } from "./jieba-trie.mjs";

const CMAPS = "node_modules/pdfjs-dist/cmaps";
const CATALOGUE = path.join(ROOT, "server/lsp/messages.zh-cn.json");

/** Makes dist/ hold what esbuild has `built` of every bundle, the files that go with them, and nothing else. */
export function writeDist(built) {
  const inputs = built.flatMap(({ metafile, precomputedFrom = [] }) => [
    ...Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs)),
    ...precomputedFrom,
  ]);
  const dist = path.join(ROOT, "dist");
  const licences = collectLicences(inputs) + licenceOfVendored(CMAPS);
  const outputs = built.flatMap(({ outputFiles }) => outputFiles);
  mirror(dist, [
    ...outputs,
    { path: path.join(dist, "build-id.txt"), contents: Buffer.from(identifyBuild(outputs)) },
    { path: path.join(dist, "jieba.wasm"), contents: fs.readFileSync(JIEBA_WASM) },
    { path: path.join(dist, path.basename(CATALOGUE)), contents: fs.readFileSync(CATALOGUE) },
    { path: path.join(dist, "THIRD-PARTY-LICENSES.txt"), contents: Buffer.from(licences) },
    ...listCharacterMaps(dist),
  ]);
}

/** A command takes answers only from a server of the same build. Source maps are left out, as in the packages. */
function identifyBuild(outputs) {
  const hash = createHash("sha256");
  for (const { contents } of outputs.filter((file) => !file.path.endsWith(".map"))) hash.update(contents);
  return hash.digest("hex").slice(0, 16);
}

/** pdf.js reads one when a CJK font names it. */
function listCharacterMaps(dist) {
  return fs
    .readdirSync(path.join(ROOT, CMAPS))
    .filter((name) => name.endsWith(".bcmap"))
    .map((name) => ({
      path: path.join(dist, "cmaps", name),
      contents: fs.readFileSync(path.join(ROOT, CMAPS, name)),
    }));
}

/** Touches only what differs, so that a build does not pull files from under tests that are running. */
function mirror(folder, files) {
  for (const { path: file, contents } of files) {
    if (fs.existsSync(file) && fs.readFileSync(file).equals(contents)) continue;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, contents);
  }
  const wanted = new Set(files.map((file) => file.path));
  for (const entry of fs.readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const file = path.join(entry.parentPath, entry.name);
    if (entry.isFile() && !wanted.has(file)) fs.rmSync(file);
  }
}
