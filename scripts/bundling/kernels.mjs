// Compiles each server/kernels/assembly/NAME.kernel.ts, which is AssemblyScript, to NAME.wasm.
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../setup/project.mjs";
import { hashAll, readCached, writeCached } from "./cache.mjs";
import { filesAt } from "./sources.mjs";

const FOLDER = "server/kernels/assembly";
const SUFFIX = ".kernel.ts";
// The kernels manage their own memory and check their own bounds, so they need no runtime and no imports for one.
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];

const assemblyScript = {
  name: "AssemblyScript",
  setup(bundler) {
    bundler.onResolve({ filter: /\.kernel\.ts$/ }, ({ path: source }) => ({
      path: `${path.basename(source, SUFFIX)}.wasm`,
      namespace: "kernel",
      pluginData: source,
    }));
    bundler.onLoad({ filter: /./, namespace: "kernel" }, ({ pluginData: source }) =>
      compileIfChanged(source),
    );
  },
};

/** esbuild's options for the kernels, so that they are built, watched and reported on as the bundles are. */
export function kernels() {
  const sources = filesAt(FOLDER).filter(({ name }) => name.endsWith(SUFFIX));
  return {
    entryPoints: sources.map(({ name }) => ({ in: name, out: path.basename(name, SUFFIX) })),
    plugins: [assemblyScript],
  };
}

async function compileIfChanged(source) {
  const inputs = hashInputs();
  const name = `${path.basename(source, SUFFIX)}-${inputs}.wasm`;
  const contents = readCached(name);
  if (contents) return { contents, loader: "copy" };
  const result = await compile(source);
  // The compiler may have read a source that was saved meanwhile.
  if (result.contents && hashInputs() === inputs) writeCached(name, result.contents);
  return result;
}

function hashInputs() {
  const names = [...filesAt(FOLDER).map(({ name }) => name), "node_modules/assemblyscript/package.json"];
  const texts = names.map((name) => fs.readFileSync(path.join(ROOT, name), "utf8"));
  return hashAll([JSON.stringify([FLAGS, names, texts])]);
}

async function compile(source) {
  const { default: asc } = await import("assemblyscript/asc");
  const errors = [];
  let contents;
  const { error } = await asc.main([source, "--baseDir", ROOT, "--outFile", "kernel.wasm", ...FLAGS], {
    writeFile: (_, bytes) => void (contents = bytes),
    reportDiagnostic: (diagnostic) => isError(diagnostic) && errors.push(toMessage(diagnostic)),
  });
  return error
    ? { errors: errors.length > 0 ? errors : [{ text: error.message }] }
    : { contents, loader: "copy" };
}

const ERROR_CATEGORY = 3;
const isError = ({ category }) => category === ERROR_CATEGORY;

function toMessage({ message, range }) {
  const file = range?.source.normalizedPath;
  if (!file || !fs.existsSync(path.join(ROOT, file))) return { text: message };
  const lines = fs.readFileSync(path.join(ROOT, file), "utf8").slice(0, range.start).split("\n");
  const lineText = lines.at(-1);
  return {
    text: message,
    location: { file, line: lines.length, column: Buffer.byteLength(lineText), lineText },
  };
}
