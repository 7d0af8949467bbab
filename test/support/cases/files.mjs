// Files as people save them. ../run-case.mjs describes the form.
import { setTimeout as sleep } from "node:timers/promises";
import iconv from "iconv-lite";
import { locating } from "./builders.mjs";

const SOURCE = "// 根据订单编号查询用户的收货地址\nint find(void);\n";
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

export const FILE_CASES = [
  {
    name: "reads eight encodings side by side",
    files: {
      "utf8.c": SOURCE,
      "gbk.c": iconv.encode(SOURCE, "gbk"),
      "utf16le.c": iconv.encode(SOURCE, "utf16le", { addBOM: true }),
      "utf16be.c": iconv.encode(SOURCE, "utf16be", { addBOM: true }),
      "big5.c": iconv.encode("// 這個函式會讀取使用者的設定檔案\n", "big5"),
      "sjis.c": iconv.encode("// 設定ファイルを読み込みます\n", "shiftjis"),
      "euckr.c": iconv.encode("// 사용자의 설정 파일을 읽습니다\n", "euckr"),
      "latin.txt": iconv.encode("Le café est fermé à côté de la gare.", "latin1"),
    },
    steps: [
      {
        query: "订单",
        exact: ["gbk.c", "utf16be.c", "utf16le.c", "utf8.c"],
        ranges: { "gbk.c": ["0:5-7"], "utf16le.c": ["0:5-7"] },
      },
      { query: "使用者", exact: ["big5.c"] },
      { query: "ファイル", exact: ["sjis.c"] },
      { query: "설정", exact: ["euckr.c"] },
      { query: "café", marked: { "latin.txt": "café" } },
    ],
  },
  ...locating([
    ["gives a byte-order mark no column", "\ufeffalpha beta", "beta", "0:6-10"],
    ["ends a line at a lone carriage return", "a\r\r\nb\r\r\nneedle", "needle", "4:0-6"],
    [
      "reads UTF-8 past a stray byte",
      bytes("这是一份很长的说明文档，".repeat(20), [0xff], "\n订单"),
      "订单",
      "1:0-2",
    ],
    [
      "looks inside a huge token",
      `${"ab".repeat(5000)}needle${"cd".repeat(5000)}`,
      "needle",
      "0:10000-10006",
    ],
  ]),
  {
    name: "places and previews a match at the end of a 2 MB line",
    files: { "a.js": `${"x=1;".repeat(500_000)}needle` },
    steps: [{ query: "needle", ranges: { "a.js": ["0:2000000-2000006"] }, marked: { "a.js": "needle" } }],
  },
  {
    name: "lists binary and oversized files as skipped, but not empty ones",
    settings: { maxFileSizeMB: 1 },
    files: {
      "a.bin": bytes("\x7fELF", Buffer.alloc(500), "needle"),
      "big.txt": "needle ".repeat(400_000),
      "empty.txt": "",
      "ok.txt": "needle",
    },
    steps: [{ query: "needle", exact: ["ok.txt"], skipped: ["a.bin", "big.txt"] }],
  },
  {
    name: "keeps a name that a URI or a glob would misread",
    files: { "文档 #1/a%20[b]?.txt": "needle" },
    steps: [{ query: "needle", exact: ["文档 #1/a%20[b]?.txt"] }],
  },
  {
    name: "gets past a link loop and a broken link",
    files: { "d/f.txt": "needle" },
    links: { "d/up": "..", bad: "d/f.txt/x" },
    steps: [{ query: "needle", exact: ["d/f.txt"] }],
  },
  {
    name: "keeps up with quick writes, an atomic save, a re-created folder and changing ignore rules",
    files: { "d/a.txt": "zero" },
    steps: [
      ({ disk }) => disk.write("d/a.txt", "first"),
      () => sleep(20),
      ({ disk }) => disk.write("d/a.txt", "later"),
      { query: "later", exact: ["d/a.txt"] },
      ({ disk }) => disk.write("d/a.tmp", "atomic"),
      ({ disk }) => disk.move("d/a.tmp", "d/a.txt"),
      { query: "atomic", exact: ["d/a.txt"] },
      ({ disk }) => {
        // Within one turn, so that the watcher never sees the folder missing.
        disk.remove("d");
        disk.mkdir("d");
      },
      () => sleep(300),
      ({ disk }) => disk.write("d/b.txt", "again"),
      { query: "again", exact: ["d/b.txt"] },
      ({ disk }) => disk.write(".gitignore", "d/"),
      { query: "again", exact: [] },
      ({ disk }) => disk.remove(".gitignore"),
      { query: "again", exact: ["d/b.txt"] },
    ],
  },
  {
    name: "refuses a megabyte of query and goes on answering",
    files: { "a.txt": "x" },
    steps: [
      { query: "x ".repeat(500_000), refused: /long|limit/i },
      { query: "x", exact: ["a.txt"] },
    ],
  },
];
