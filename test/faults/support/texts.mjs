// Random texts, and the plain scan that search is held against. Letter case is all that folds in them.
import assert from "node:assert/strict";

const PARTS = "get set user name id http url buffer size max init x a2 utf8 0x1f 404 node parse".split(" ");
const SYMBOLS = "-> :: == ( ) { } ; , . # /* */ && $ @ \\ [] _ __ -".split(" ");
const CJK = "数据 连接池 防火墙 用户 内存 墙 的 ファイル これ 설정 파일".split(" ");
const capitalised = (part) => part[0].toUpperCase() + part.slice(1);

export function generateText(random, mostPieces = 60) {
  const parts = () => random.some(4, () => random.pick(PARTS));
  const pieces = [
    () => parts().join("_"),
    () => parts().join("_").toUpperCase(),
    () => random.pick(PARTS) + parts().map(capitalised).join(""),
    () => random.pick(PARTS),
    () => random.below(1e6).toString(36),
    () => random.pick(SYMBOLS),
    () => random.some(3, () => random.pick(CJK)).join(""),
  ];
  return random.some(mostPieces, () => random.pick(pieces)() + random.pick([" ", " ", "", "\n"])).join("");
}

/** A stretch of one line of `text`, cut anywhere. */
export function pickSubstring(random, text) {
  const start = random.below(Math.max(1, text.length));
  return (
    text
      .slice(start, start + 1 + random.below(14))
      .split("\n")[0]
      .trim() || "user"
  );
}

/** The sorted paths of the `files` (a map from path to text) that hold `query`. */
export function scan(files, query, caseSensitive) {
  const fold = (text) => (caseSensitive ? text : text.toLowerCase());
  return [...files.keys()].filter((path) => fold(files.get(path)).includes(fold(query))).sort();
}

/** Searches for `count` stretches of the files' texts, each of which must find just what a scan finds. */
export async function checkAgainstScan(server, files, random, count) {
  const texts = [...files.values()];
  for (let i = 0; i < count; i++) {
    const query = pickSubstring(random, random.pick(texts) ?? "");
    const caseSensitive = random.below(4) === 0;
    const paths = await server.exactPaths(query, { mode: "literal", caseSensitive });
    assert.deepEqual({ query, paths }, { query, paths: scan(files, query, caseSensitive) });
  }
}
