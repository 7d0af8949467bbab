import { createHash } from "node:crypto";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import {
  buildFileDocument,
  extractTerms,
  hashDocument,
} from "../../../../server/backends/cluster/push/document";
import {
  toDocumentId,
  MAPPING_VERSION,
  buildMapping,
  toRepoAlias,
} from "../../../../server/backends/cluster/schema";
import { Document } from "../../../../server/documents/document";
import { Layout } from "../../../../server/documents/extraction/layout";

const createFile = (text, path = "src/ReadMe.zh.md") => ({
  repo: "App",
  path,
  size: 1,
  modified: 2.5,
  hash: "h",
  document: new Document({ path, encoding: "gbk", content: text }),
});

// Teams keep their indexes across updates. If this fails, raise MAPPING_VERSION and then pin the new values.
test("what a file must be stored under has not changed without a new mapping version", () => {
  const text = "getURL(x) => Cafés\n資料 か\u3099 ＡＢ 沢 ё〜";
  const { document } = buildFileDocument(createFile(text));
  const layout = [
    buildMapping("App"),
    toRepoAlias("xun", "App"),
    toDocumentId("a"),
    document.nameGrams,
    document.pathGrams,
  ];
  expect(gunzipSync(Buffer.from(document.text, "base64")).toString()).toBe(text);
  expect({
    version: MAPPING_VERSION,
    layout: createHash("sha256").update(JSON.stringify(layout)).digest("hex").slice(0, 16),
    ...Object.fromEntries(
      ["grams", "joints", "words", "parts", "stems"].map((field) => [
        field,
        document[field].replaceAll("\x7f", "|"),
      ]),
    ),
  }).toMatchInlineSnapshot(`
    {
      "grams": "|ge get etu tur url rl| |(| |x| |)| |=> =>| |ca caf afe fes es| |ab ab| |е| |~| g e t u r l ( x ) = > c a f s b е ~",
      "joints": "url|( (|x x|) )|= >|caf fes|资 料|が が|ab ab|泽 泽|е е|~ 料|か ゙|ab",
      "layout": "822e2ac96b635d2a",
      "parts": "get url",
      "stems": "geturl get url x cafe ab |",
      "version": 2,
      "words": "geturl x cafes 资 料 资料 が ab 泽 е か ゙ が |",
    }
  `);
});

test("a file's hash changes with its analysis, and differs from the first release's", () => {
  const text = "class Pool {}";
  const hash = (path) => hashDocument(createFile(text, path).document);
  const released = createHash("sha256").update(`gbk ${text}`).digest("base64url").slice(0, 22);
  expect(hash("src/pool.ts")).toBe(hash("lib/other.ts"));
  expect(new Set([released, ...["pool.ts", "vendor/pool.ts", "pool.csv"].map(hash)]).size).toBe(4);
});

test("a document's hash changes with its layout alone", () => {
  const hash = (page) => {
    const layout = Layout.create("pdf", { locations: [{ start: 0, location: { page } }] });
    return hashDocument(new Document({ path: "a.pdf", encoding: "utf8", content: "text", layout }));
  };
  expect(hash(1)).toBe(hash(1));
  expect(hash(1)).not.toBe(hash(2));
});

test("tokens are counted once wherever a long text is cut into slices", () => {
  const { words, tokens } = extractTerms(
    `${"ab 𠀀字 ".repeat(400_000)}${"x".repeat(3_000_000)}${" ".repeat(3_000_000)}end`,
  );
  expect(Object.fromEntries(words)).toEqual({
    ab: 400_000,
    "𠀀": 400_000,
    字: 400_000,
    "𠀀字": 400_000,
    end: 1,
  });
  expect(Array.from(tokens, ({ length }) => length)).toEqual([2, 3_000_000, 3]);
});

test("a file whose grams would not fit in a request is skipped with the reason", () => {
  expect(buildFileDocument(createFile("x".repeat(16_000_001)))).toEqual({
    skipped: expect.stringMatching(/too large for a cluster/),
  });
});
