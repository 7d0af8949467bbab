// Writes jieba's dictionary, folded as the server folds it, to jieba.trie.
import fs from "node:fs";
import { ROOT } from "../setup/project.mjs";
import { hashAll, readCached, writeCached } from "./cache.mjs";
import { bundleSource, runBundle } from "./import-source.mjs";

export const JIEBA_WASM = new URL("jieba_rs_wasm_bg.wasm", import.meta.resolve("jieba-wasm/web"));

const ENCODER = `
  import { listWords } from "./server/text/segmenter/wasm-engine";
  import { WordTrie } from "./server/text/segmenter/word-trie";
  export const encode = (module) => WordTrie.encode(listWords(module));`;

const plugin = {
  name: "jieba's trie",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path }) => ({ path, namespace: "trie" }));
    bundler.onLoad({ filter: /./, namespace: "trie" }, async () => ({
      contents: await encodeIfChanged(),
      loader: "copy",
    }));
  },
};

/** esbuild's options for the trie, so that it is built, watched and reported on as the bundles are. */
export const jiebaTrie = { entryPoints: ["jieba.trie"], plugins: [plugin] };

async function encodeIfChanged() {
  const code = await bundleSource({
    stdin: { contents: ENCODER, resolveDir: ROOT },
    logLevel: "silent",
    // With no path left in the code, a copy of the project has the same hash.
    minify: true,
    define: { "import.meta.url": '""' },
  });
  const module = fs.readFileSync(JIEBA_WASM);
  const name = `jieba-${hashAll([code, module])}.trie`;
  let trie = readCached(name);
  if (!trie) writeCached(name, (trie = runBundle(code).encode(module)));
  return trie;
}
