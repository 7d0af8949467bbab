// jieba-trie.mjs bundles this before it runs it, since it imports TypeScript.
import { listWords } from "../../server/text/segmenter/wasm-engine";
import { WordTrie } from "../../server/text/segmenter/word-trie";

/** The bytes of jieba.trie, from those of jieba-wasm's module. */
export function encode(module) {
  return WordTrie.encode(listWords(module));
}
