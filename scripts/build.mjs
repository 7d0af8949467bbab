// Bundles everything into dist/. Each server/**/NAME.entry.ts starts a process or thread and becomes dist/NAME.mjs.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { licencesOf } from "./packaging/licences.mjs";
import { ROOT } from "./setup/project.mjs";

const server = {
  entryPoints: fs
    .readdirSync(path.join(ROOT, "server"), { recursive: true })
    .filter((file) => file.endsWith(".entry.ts"))
    .map((file) => ({ in: path.join("server", file), out: path.basename(file, ".entry.ts") })),
  outExtension: { ".js": ".mjs" },
  // What only a dynamic import reaches stays in a chunk of its own, unread until it is needed.
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  external: ["nodejieba"],
  // Inlines constants, which bundling would turn into variables that the hot loops must load.
  minifySyntax: true,
  minifyWhitespace: true,
  banner: {
    js: 'import { createRequire as bundleRequire } from "node:module"; const require = bundleRequire(import.meta.url);',
  },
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

const common = { absWorkingDir: ROOT, outdir: "dist", bundle: true, sourcemap: true, metafile: true };

fs.rmSync(path.join(ROOT, "dist"), { recursive: true, force: true });
const built = await Promise.all(
  [server, extension, languageClient, webview].map((part) => build({ ...common, ...part })),
);
const inputs = built.flatMap(({ metafile }) =>
  Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs)),
);
fs.writeFileSync(path.join(ROOT, "dist/THIRD-PARTY-LICENSES.txt"), licencesOf(inputs));
