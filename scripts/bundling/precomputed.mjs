// Tables that take longer to work out than to read are worked out by the build. A module NAME.precomputed.ts is run,
// and bundled as the values that it exports, which must survive JSON. Tests run its source instead.
import path from "node:path";
import { build } from "esbuild";
import { ROOT } from "../setup/project.mjs";
import { hashAll, readCached, writeCached } from "./cache.mjs";
import { asResult, runBundle } from "./import-source.mjs";

const BUNDLING = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  metafile: true,
  write: false,
  logLevel: "silent",
  // With no path left in the code, a copy of the project has the same hash.
  minify: true,
  define: { "import.meta.url": '""' },
};

/** Adds `precomputedFrom` to esbuild's result: the files that the values come from, whose licences still apply. */
export const precomputedModules = {
  name: "precomputed modules",
  setup(bundler) {
    const precomputedFrom = new Set();
    bundler.onStart(() => precomputedFrom.clear());
    bundler.onLoad({ filter: /\.precomputed\.ts$/ }, async ({ path: file }) => {
      const name = `${path.basename(file, ".ts")}.js`;
      const { contents, errors, inputs } = await precompute(name, { entryPoints: [file] }, printExports);
      for (const input of inputs) precomputedFrom.add(input);
      return { contents, errors };
    });
    bundler.onEnd((result) => void Object.assign(result, { precomputedFrom }));
  },
};

/** V8 reads JSON faster than the same literal. */
function printExports(exported) {
  return Object.entries(exported)
    .map(
      ([name, value]) =>
        `export const ${name} = /* @__PURE__ */ JSON.parse(${JSON.stringify(JSON.stringify(value))});`,
    )
    .join("\n");
}

/**
 * The `contents` that `produce` makes of a module's exports, or esbuild's `errors`. `source` is the options that name
 * the module. They are made anew only when its code, `produce` or `data` has changed.
 */
export async function precompute(name, source, produce, data = []) {
  const { outputFiles, metafile, errors } = await build({ ...BUNDLING, ...source }).catch(asResult);
  if (errors.length > 0) return { errors, inputs: [] };
  const [{ text: code }] = outputFiles;
  const cached = `${hashAll([code, String(produce), ...data])}-${name}`;
  let contents = readCached(cached);
  if (!contents) writeCached(cached, (contents = produce(runBundle(code))));
  return { contents, inputs: Object.keys(metafile.inputs) };
}
