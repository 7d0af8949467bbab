// What the frozen index is made from. It has some of all that the builder folds, splits or marks.
import { SegmentBuilder } from "../../../server/backends/embedded/build/segment-builder";
import { formatManifest } from "../../../server/backends/embedded/store/directory";
import { Document } from "../../../server/documents/document";

export { FORMAT_VERSION } from "../../../server/backends/embedded/format/container";

const ID = "0123456789abcdef";

const TEXTS = {
  "src/pool.c": "struct conn_pool { int MAX_SIZE; };\nint getUserName(void) { return __init_x2->next; }\n",
  "docs/指南.md": "# 数据库连接池\n\n資料庫的防火牆 and the Connection pool.\n",
  "notes.txt": "Café Ｆｕｌｌ ﬁle Ωμέγα Привет ｶﾞｲﾄﾞ ファイル 설정 😀",
  "notes.md": "髙橋の設\n定 〜 zero\u200bwidth \\u4f59\\u989d &eacute;t%C3%A9",
  "vendor/pool.min.js": "var pool=1;",
  "tests/drain_test.go": "package a\n\nconst (\n\tMaxIdle = 4\n)\n",
  "deleted.txt": "pool",
};

/** The index's files by name, as the present code writes them. */
export function buildIndex() {
  const builder = new SegmentBuilder();
  const fileEntry = (path, size) => ({ path, size, modified: 1.7e12, stamp: size });
  for (const [path, text] of Object.entries(TEXTS))
    builder.addDocument(
      fileEntry(path, Buffer.byteLength(text)),
      new Document({ path, encoding: "utf8", content: text }),
    );
  builder.addSkipped(fileEntry("pool.bin", 9), "binary");
  const deleted = [Object.keys(TEXTS).indexOf("deleted.txt")];
  return {
    manifest: Buffer.from(formatManifest({ root: "/project", segments: [{ id: ID, deleted }] })),
    [`${ID}.seg`]: builder.finish(),
  };
}
