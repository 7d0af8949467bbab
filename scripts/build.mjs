// Bundles the server into dist/. Each server/**/NAME.entry.ts starts a process or thread and becomes dist/NAME.mjs.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const root = path.resolve(import.meta.dirname, "..");
const entries = fs
  .readdirSync(path.join(root, "server"), { recursive: true })
  .filter((file) => file.endsWith(".entry.ts"))
  .map((file) => ({ in: path.join("server", file), out: path.basename(file, ".entry.ts") }));

fs.rmSync(path.join(root, "dist"), { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: entries,
  outdir: "dist",
  outExtension: { ".js": ".mjs" },
  bundle: true,
  // What only a dynamic import reaches stays in a chunk of its own, unread until it is needed.
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  sourcemap: true,
  external: ["nodejieba"],
  banner: {
    js: 'import { createRequire as bundleRequire } from "node:module"; const require = bundleRequire(import.meta.url);',
  },
});
