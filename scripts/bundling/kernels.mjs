// Compiles each server/kernels/assembly/NAME.kernel.ts, which is AssemblyScript, to NAME.wasm.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../setup/project.mjs";
import { filesAt } from "./sources.mjs";

const FOLDER = "server/kernels/assembly";
const SUFFIX = ".kernel.ts";
// The kernels manage their own memory and check their own bounds, so they need no runtime and no imports for one.
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];

/** The compiler takes most of a build's time, so what it makes is kept for as long as its inputs stay the same. */
const CACHE = path.join(ROOT, "node_modules/.cache/xun-kernels");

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
  const cached = path.join(CACHE, `${path.basename(source, SUFFIX)}-${inputs}.wasm`);
  if (fs.existsSync(cached)) return { contents: fs.readFileSync(cached), loader: "copy" };
  const result = await compile(source);
  // The compiler may have read a source that was saved meanwhile.
  if (result.contents && hashInputs() === inputs) {
    fs.mkdirSync(CACHE, { recursive: true });
    // Another build may be reading it.
    const draft = `${cached}.${process.pid}`;
    fs.writeFileSync(draft, result.contents);
    fs.renameSync(draft, cached);
  }
  return result;
}

function hashInputs() {
  const names = [...filesAt(FOLDER).map(({ name }) => name), "node_modules/assemblyscript/package.json"];
  const texts = names.map((name) => fs.readFileSync(path.join(ROOT, name), "utf8"));
  return createHash("sha256")
    .update(JSON.stringify([FLAGS, names, texts]))
    .digest("hex")
    .slice(0, 16);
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
