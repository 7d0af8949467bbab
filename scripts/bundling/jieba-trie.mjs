// Writes jieba's dictionary, folded as the server folds it, to jieba.trie.
import fs from "node:fs";
import { precompute } from "./precomputed.mjs";

export const JIEBA_WASM = new URL("jieba_rs_wasm_bg.wasm", import.meta.resolve("jieba-wasm/web"));

const plugin = {
  name: "jieba's trie",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path }) => ({ path, namespace: "trie" }));
    bundler.onLoad({ filter: /./, namespace: "trie" }, encodeTrie);
  },
};

/** esbuild's options for the trie, so that it is built, watched and reported on as the bundles are. */
export const jiebaTrie = { entryPoints: ["jieba.trie"], plugins: [plugin] };

async function encodeTrie() {
  const module = fs.readFileSync(JIEBA_WASM);
  const source = { entryPoints: ["scripts/bundling/trie-encoder.mjs"] };
  const { contents, errors } = await precompute("jieba.trie", source, ({ encode }) => encode(module), [
    module,
  ]);
  return { contents, errors, loader: "copy" };
}
