// The code whose start counts is bundled as scripts, which server/platform/script-loader.ts runs with V8's code cache.
// A script is one file, NAME.script.js, and shares no module with any other bundle.
import path from "node:path";
import { ROOT } from "../setup/project.mjs";

/** Each script's source, with the exports that the modules import from it. */
const SCRIPTS = {
  "server/run-here.ts": ["runHere"],
  "server/engine/indexer/indexer.entry.ts": [],
  "server/search/verify/verifier.entry.ts": [],
  "server/cli/output/listing-printer.ts": [],
};
const LOADER = "./script-loader.js";

const nameScript = (source) => path.basename(source).split(".")[0];

/** esbuild's options for the scripts. */
export const scripts = {
  entryPoints: Object.keys(SCRIPTS).map((source) => ({ in: source, out: `${nameScript(source)}.script` })),
  format: "cjs",
  // A script cannot import(). Its own modules are still evaluated only when a dynamic import reaches them.
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "scriptUrl" },
  banner: { js: '(function (module, require, scriptUrl) { "use strict";' },
  footer: { js: "})" },
};

/** One CommonJS file, since Node takes a millisecond or two for each module, and for each built-in that one imports. */
export const scriptLoader = {
  entryPoints: { "script-loader": "server/platform/script-loader.ts" },
  format: "cjs",
  define: { "import.meta.url": "scriptUrl" },
  banner: { js: '"use strict"; const scriptUrl = require("node:url").pathToFileURL(__filename).href;' },
};

/** Among the modules, stands in for a script's source with a call of the loader. */
export const scriptStubs = {
  name: "scripts",
  setup(bundler) {
    bundler.onResolve({ filter: /script-loader\.js$/ }, () => ({ path: LOADER, external: true }));
    bundler.onLoad({ filter: /\.ts$/ }, ({ path: file }) => {
      const source = path.relative(ROOT, file).replaceAll(path.sep, "/");
      if (!Object.hasOwn(SCRIPTS, source)) return undefined;
      const load = `require("${LOADER}").loadScript("${nameScript(source)}")`;
      return { contents: `export const { ${SCRIPTS[source].join()} } = ${load};` };
    });
  },
};
