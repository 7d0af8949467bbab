// The code whose start counts is bundled as scripts, which server/platform/script-loader.ts runs with V8's code cache.
// A script is one file, NAME.script.js, and shares no module with any other bundle.
import path from "node:path";
import { ROOT } from "../setup/project.mjs";

/** Each script's source, by its name. */
const SCRIPTS = {
  "run-here": "server/run-here.ts",
  indexer: "server/engine/indexer/indexer.entry.ts",
  verifier: "server/search/verify/verifier.entry.ts",
  "listing-printer": "server/cli/output/listing-printer.ts",
  // A script is read whole, so what is large and seldom needed lies apart.
  "index-writer": "server/engine/indexer/indexer.ts",
  "cluster-client": "server/backends/cluster/client-library.ts",
  "mcp-libraries": "server/mcp/libraries.ts",
  pinyin: "server/text/pinyin/readings.precomputed.ts",
};
const LOADER = "./script-loader.js";

const withoutExtension = (file) => file.replace(/\.ts$/, "");
const NAMES_BY_SOURCE = new Map(
  Object.entries(SCRIPTS).map(([name, source]) => [path.join(ROOT, withoutExtension(source)), name]),
);

/** Stands in for a script's source with a call of the loader, except where that script is being built. */
export const scriptStubs = {
  name: "scripts",
  setup(bundler) {
    const buildsScripts = bundler.initialOptions.entryPoints === scripts.entryPoints;
    const fileNames = [...NAMES_BY_SOURCE.keys()].map((source) => path.basename(source));
    bundler.onResolve({ filter: new RegExp(`/(${fileNames.join("|")})(\\.ts)?$`) }, (asked) => {
      const name = NAMES_BY_SOURCE.get(path.resolve(asked.resolveDir, withoutExtension(asked.path)));
      const isBeingBuilt = buildsScripts && asked.kind === "entry-point";
      return name && !isBeingBuilt ? { path: name, namespace: "script" } : undefined;
    });
    bundler.onResolve({ filter: /./, namespace: "script" }, () => ({ path: LOADER, external: true }));
    bundler.onLoad({ filter: /./, namespace: "script" }, ({ path: name }) => ({
      contents: `module.exports = require("${LOADER}").loadScript("${name}");`,
    }));
  },
};

/**
 * One character beyond ASCII makes a script four times slower to read, and twice as large in memory. esbuild leaves
 * them only in comments, regular expressions and String.raw, which the sources use only to write regular expressions.
 */
const asciiOnly = {
  name: "ASCII only",
  setup: (bundler) =>
    bundler.onEnd(({ outputFiles = [] }) => {
      const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
      for (const file of outputFiles.filter((each) => each.path.endsWith(".js")))
        file.contents = Buffer.from(file.text.replace(/[\u0080-\uffff]/g, escape));
    }),
};

/** esbuild would copy a built-in's hundred properties for each module that imports its default export. */
const sharedBuiltIns = {
  name: "shared built-ins",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(fs|os|path)$/ }, ({ path: name, kind, namespace }) =>
      kind === "import-statement" && namespace === "file" ? { path: name, namespace: "built-in" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "built-in" }, async ({ path: name }) => {
      const named = Object.keys(await import(name)).filter((key) => key !== "default");
      return { contents: `export { ${named.join()} } from "${name}"; export default require("${name}");` };
    });
  },
};

/** esbuild's options for the scripts. */
export const scripts = {
  entryPoints: Object.entries(SCRIPTS).map(([name, source]) => ({ in: source, out: `${name}.script` })),
  format: "cjs",
  // A script cannot import(). Its own modules are still evaluated only when a dynamic import reaches them.
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "scriptUrl" },
  banner: { js: '(function (module, require, scriptUrl) { "use strict";' },
  footer: { js: "})" },
  // An escape shifts the rest of its line against the source map.
  lineLimit: 500,
  plugins: [scriptStubs, sharedBuiltIns, asciiOnly],
};

/** One CommonJS file, since Node takes a millisecond or two for each module, and for each built-in that one imports. */
export const scriptLoader = {
  entryPoints: { "script-loader": "server/platform/script-loader.ts" },
  format: "cjs",
  define: { "import.meta.url": "scriptUrl" },
  banner: { js: '"use strict"; const scriptUrl = require("node:url").pathToFileURL(__filename).href;' },
};
