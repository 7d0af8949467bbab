// What esbuild makes of the sources. Each server/**/NAME.entry.ts starts a process or thread and becomes NAME.mjs.
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../setup/project.mjs";
import { jiebaTrie } from "./jieba-trie.mjs";
import { kernels } from "./kernels.mjs";
import { precomputedModules } from "./precomputed.mjs";
import { scriptLoader, scripts, scriptStubs } from "./scripts.mjs";
import { filesAt } from "./sources.mjs";

/** Half a megabyte that every thread would parse at its start, though most workspaces have no legacy file. */
const codePagesOnDemand = {
  name: "code pages on demand",
  setup: (bundler) =>
    bundler.onLoad({ filter: /iconv-lite.encodings.tables/ }, ({ path: file }) => ({
      contents: fs.readFileSync(file),
      loader: "copy",
    })),
};

/** On loading, pdf.js looks for a native canvas and prints a warning without one. Only rendering needs it. */
const pdfWithoutCanvas = {
  name: "pdf.js without a canvas",
  setup: (bundler) =>
    bundler.onLoad({ filter: /pdfjs-dist.legacy.build.pdf\.mjs$/ }, ({ path: file }) => {
      const parts = fs.readFileSync(file, "utf8").split(/^if \(isNodeJS\) \{\n {2}let canvas;$.*?^\}$/ms);
      if (parts.length !== 2) throw new Error("pdf.js no longer loads its canvas where the build expects.");
      return { contents: parts.join("") };
    }),
};

const server = {
  platform: "node",
  target: "node20",
  external: ["nodejieba"],
  plugins: [codePagesOnDemand, pdfWithoutCanvas, precomputedModules],
  // Inlines constants, which bundling would turn into variables that the hot loops must load.
  minifySyntax: true,
  minifyWhitespace: true,
};

const modules = {
  ...server,
  outExtension: { ".js": ".mjs" },
  // What only a dynamic import reaches stays in a chunk of its own, unread until it is needed.
  splitting: true,
  format: "esm",
  plugins: [...server.plugins, scriptStubs],
  banner: {
    js: 'import { createRequire as bundleRequire } from "node:module"; const require = bundleRequire(import.meta.url);',
  },
};

/** What every command starts. */
const FIRST_ENTRIES = { xun: "server/xun.entry.ts", indexer: "server/engine/indexer/indexer.entry.ts" };

/** CommonJS, since starting Node's loader of modules takes as long as a server's whole answer. */
const firstEntries = {
  ...scriptLoader,
  entryPoints: FIRST_ENTRIES,
  supported: scripts.supported,
  plugins: [scriptStubs],
};

/** The first release's path, which editors' configurations and users' scripts name. */
const formerCommand = {
  stdin: { contents: '#!/usr/bin/env node\nimport "./xun.js";' },
  bundle: false,
  outdir: undefined,
  outfile: "dist/xun.mjs",
};

const inExtensionHost = { format: "cjs", platform: "node", target: "node20", minify: true };

// Activation waits while extension.js is parsed, so the protocol library lies in a file of its own.
const extension = {
  ...inExtensionHost,
  entryPoints: ["client/extension.ts"],
  alias: { "vscode-languageclient/node": "./language-client.js" },
  external: ["vscode", "./language-client.js"],
};

const languageClient = {
  ...inExtensionHost,
  entryPoints: { "language-client": "vscode-languageclient/node" },
  external: ["vscode"],
};

const webview = {
  entryPoints: ["main.ts", "style.css"].map((file) => ({
    in: `client/query-box/webview/${file}`,
    out: "webview/query-box",
  })),
  target: "es2022",
  minify: true,
  loader: { ".ttf": "file" },
  assetNames: "webview/[name]",
};

const common = {
  absWorkingDir: ROOT,
  outdir: "dist",
  bundle: true,
  sourcemap: true,
  metafile: true,
  write: false,
};

/** esbuild's options for each bundle, with the entry files that the server has now. */
export function bundles() {
  const entries = filesAt("server")
    .filter(({ name }) => name.endsWith(".entry.ts"))
    .map(({ name }) => ({ in: name, out: path.basename(name, ".entry.ts") }))
    .filter(({ out }) => !Object.hasOwn(FIRST_ENTRIES, out));
  return [
    { ...modules, entryPoints: entries },
    { ...server, ...firstEntries },
    formerCommand,
    { ...server, ...scripts, plugins: [...server.plugins, ...scripts.plugins] },
    { ...server, ...scriptLoader },
    kernels(),
    jiebaTrie,
    extension,
    languageClient,
    webview,
  ].map((bundle) => ({ ...common, ...bundle }));
}
