// Matching, folding, ignore rules and following changes. ../run-case.mjs describes the form.
import { manyFiles } from "../scratch.mjs";
import { alike, locating, PADDING } from "./builders.mjs";

export const CORE_CASES = [
  ...locating([
    ["finds a Chinese word inside a sentence", "请求超时后重试", "超时", "0:2-4"],
    ["finds a single Han character", "检查防火墙规则", "墙", "0:4-5"],
    ["finds text that straddles two words", "请重新加载配置文件夹", "置文件", "0:6-9"],
    ["marks each occurrence", "索引很快，索引很小\n重建索引", "索引", "0:0-2", "0:5-7", "1:2-4"],
    ["finds hiragana", "これはとてもべんりです", "べんり", "0:6-9"],
    ["finds a Korean stem before its ending", "파일을 검색합니다", "검색", "0:4-6"],
    ["finds a digit joined to Han", "保修3年以上", "3年", "0:2-4"],
    ["finds the middle of an identifier", "load(k8sconfig)", "8sconf", "0:6-12"],
    ["finds an operator", "a => b", "=>", "0:2-4"],
    ["counts an astral character as two columns", "😀𠮷 needle", "needle", "0:5-11"],
    ["keeps columns where folding changes a length", "İİ ﬁ needle", "needle", "0:5-11"],
    ["folds full-width letters", "调用ＡＰＩ接口", "api", "0:2-5"],
    ["folds Traditional Han", "這裡設定網絡連線", "网络", "0:4-6"],
    ["composes Hangul jamo", "검색".normalize("NFD"), "검색", "0:0-6"],
    ["treats __proto__ as any other word", "constructor __proto__", "__proto__", "0:12-21"],
    ["counts CRLF as one line end", "one\r\ntwo needle\r\n", "needle", "1:4-10"],
  ]),
  {
    name: "previews the text as written, not as folded",
    files: { "a.txt": "  Crème brûlée" },
    steps: [{ query: "creme", marked: { "a.txt": "Crème" } }],
  },
  {
    name: "needs the whole word for an exact hit, not one of its characters",
    files: { "a.txt": "内存", "b.txt": "内容" },
    steps: [
      { query: "内存", exact: ["a.txt"] },
      { query: "内存", options: { related: false }, missing: ["b.txt"] },
    ],
  },
  {
    name: "requires every term, however short, with either kind of space between",
    files: { "a.txt": "cache\n锁", "b.txt": "cache" },
    steps: [" ", "\u3000"].map((space) => ({ query: `cache${space}锁`, exact: ["a.txt"] })),
  },
  {
    name: "answers a question typed without spaces with related files",
    files: { "a.md": "连接池的配置：先指定数据库地址", "b.md": "如何安装字体", "c.md": "今天下雨" },
    steps: [{ query: "如何配置数据库连接池", exact: [], first: ["a.md"], missing: ["c.md"] }],
  },
  {
    name: "ranks a match on word boundaries above one across them",
    files: { "a.txt": "我们研究生命的起源", "b.txt": "我们研究生的宿舍楼" },
    steps: [{ query: "研究生", exact: ["a.txt", "b.txt"], first: ["b.txt"] }],
  },
  {
    name: "finds a phrase though hundreds of better-scoring files only have its words",
    files: { ...manyFiles(300, () => "fox hot red"), "long.txt": `${PADDING}red hot fox\n${PADDING}` },
    steps: [{ query: '"red hot fox"', options: { limit: 5 }, exact: ["long.txt"] }],
  },
  {
    name: "takes a literal as it stands, with or without case",
    files: { "a.txt": "rm -rf Build", "b.txt": "rm -rf build" },
    steps: [
      { query: "rm -rf build", options: { mode: "literal" }, exact: ["a.txt", "b.txt"] },
      { query: "rm -rf build", options: { mode: "literal", caseSensitive: true }, exact: ["b.txt"] },
    ],
  },
  {
    name: "honours nested ignore files, keeps dotfiles and leaves .git out",
    files: {
      ".gitignore": "out/\n*.log\n!keep.log",
      "sub/.gitignore": "/b.txt",
      ...alike(
        ["out/a.txt", "x.log", "keep.log", ".env.sample", ".git/HEAD", "sub/b.txt", "b.txt"],
        "needle",
      ),
    },
    steps: [{ query: "needle", exact: [".env.sample", "b.txt", "keep.log"] }],
  },
  {
    name: "follows files that are added, changed, moved and deleted, and a reindex",
    files: { "a.txt": "旧的内容" },
    steps: [
      ({ disk }) => disk.write("d/b.txt", "新的内容"),
      { query: "内容", exact: ["a.txt", "d/b.txt"] },
      ({ disk }) => disk.write("a.txt", "别的文字"),
      { query: "内容", exact: ["d/b.txt"] },
      ({ disk }) => disk.move("d", "e"),
      { query: "内容", exact: ["e/b.txt"] },
      ({ disk }) => disk.remove("e"),
      ({ server }) => server.request("xun/reindex", {}),
      { query: "的", exact: ["a.txt"] },
    ],
  },
  {
    name: "searches an open editor's text in place of the file, until it closes",
    files: { "a.txt": "saved" },
    steps: [
      ({ disk, server }) => server.open(disk.uri("a.txt"), "\n草稿"),
      { query: "草稿", ranges: { "a.txt": ["1:0-2"] } },
      { query: "saved", exact: [] },
      ({ disk, server }) => server.close(disk.uri("a.txt")),
      { query: "saved", exact: ["a.txt"] },
    ],
  },
];
