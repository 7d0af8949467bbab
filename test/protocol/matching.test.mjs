// Corners of matching where the index's tokens, or folding, could lose a hit or misplace it.
import { afterAll, test } from "vitest";
import { locating } from "../support/cases/builders.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

const many = (count) => Array.from({ length: count }, (_, i) => `p${i}`).join("_");

const LOCATED = locating([
  ["across underscores", "x = spin_lock_irq(a)", "n_lock_i", "0:7-15"],
  ["a leading underscore", "a __init b", "_init", "0:3-8"],
  ["a trailing underscore", "dev_name", "dev_", "0:0-4"],
  ["underscores alone", "a__b", "__", "0:1-3"],
  ["an empty piece inside", "A__B a_b", "a__b", "0:0-4"],
  ["more pieces than are looked up", many(30), many(30), `0:0-${many(30).length}`],
  ["a needle longer than is looked up", `${"ab".repeat(200)}c`, `${"ab".repeat(100)}c`, "0:200-401"],
  ["a symbol inside a run of symbols", "f(*(&a));", "(&", "0:3-5"],
  ["ASCII and wide symbols side by side", "a(→b", "(→", "0:1-3"],
  ["a whole character for part of what it folds to", "ﬁx", "ix", "0:0-2"],
  ["the base of a decomposed kana, as a plain scan does", "か\u3099", "か", "0:0-1"],
  ["a voiced half-width kana", "ﾃﾞｰﾀ", "データ", "0:0-4"],
  ["a decomposed accent with its letter", "cafe\u0301s", "cafes", "0:0-6"],
  ["a phrase over a line end", "red\r\n  fox", '"red fox"', "0:0-3", "1:0-5"],
  ["a loose phrase in either order", "knight so dark", '"dark knight"~1', "0:0-6", "0:10-14"],
  ["a wildcard's whole word", "a.getUserName(b)", "get*Name", "0:2-13"],
  ["a wildcard's own text", "x int*p y", "int*p", "0:2-7"],
  ["a wildcard in Chinese", "连接数据仓库时", "数*库", "0:2-6"],
  ["a typo in a part of an identifier", "onReceiveData", "recieve~", "0:2-9"],
  ["a typo across an underscore", "a spin_lock(b)", "spin_lokc~", "0:2-11"],
  ["a typo in Chinese", "连接数据库时", "数剧库~", "0:2-5"],
]);

const CASES = [
  {
    name: "white space alone is found as a literal",
    files: { "a.txt": "a\t\tb", "b.txt": "a\tb" },
    steps: [{ query: "\t\t", options: { mode: "literal" }, exact: ["a.txt"] }],
  },
  {
    name: "a literal's line break stands for either kind",
    files: { "lf.txt": "one\ntwo", "crlf.txt": "one\r\ntwo", "space.txt": "one two" },
    steps: [{ query: "one\ntwo", options: { mode: "literal" }, exact: ["lf.txt", "crlf.txt"] }],
  },
  {
    name: "voicing marks are not folded",
    files: { "a.txt": "がっこう", "b.txt": "かっこう" },
    steps: [{ query: "かっこう", exact: ["b.txt"] }],
  },
  {
    name: "a symbol that folds to letters still ends a word",
    files: { "a.txt": "Xun™ search", "b.txt": "Xuntm" },
    steps: [
      { query: "xun", options: { wholeWord: true }, exact: ["a.txt"] },
      { query: "xuntm", exact: ["a.txt", "b.txt"] },
    ],
  },
  {
    name: "whole words in Chinese and Korean",
    files: {
      "a.txt": "研究生命的起源",
      "b.txt": "研究生的宿舍",
      "c.txt": "검색합니다",
      "d.txt": "파일 검색",
    },
    steps: [
      { query: "研究生", options: { wholeWord: true }, exact: ["b.txt"] },
      { query: "검색", options: { wholeWord: true }, exact: ["d.txt"] },
    ],
  },
  {
    name: "an exclusion removes only what really has the text",
    files: {
      "a.txt": "fox red hot",
      "b.txt": "fox hot red",
      "c.txt": "fox HOT 数据 据库",
      "d.txt": "fox 数据库",
    },
    steps: [
      { query: 'fox -"red hot"', exact: ["b.txt", "c.txt", "d.txt"] },
      { query: "fox -数据库", exact: ["a.txt", "b.txt", "c.txt"] },
      { query: "fox -hot", options: { caseSensitive: true }, exact: ["c.txt", "d.txt"] },
    ],
  },
  {
    name: "an exclusion with same:line holds for the line",
    files: { "a.txt": "fox owl\nfox", "b.txt": "fox owl" },
    steps: [{ query: "fox -owl same:line", exact: ["a.txt"], ranges: { "a.txt": ["1:0-3"] } }],
  },
  {
    name: "wildcards cannot be made to backtrack",
    files: { "a.txt": `${"a".repeat(300_000)} ${"ab".repeat(100_000)}`, "b.txt": "aaac" },
    steps: [{ query: "*aa*a*c", exact: ["b.txt"] }],
  },
  {
    name: "pinyin needs its characters side by side",
    files: { "a.txt": "数据 举库 据说", "b.txt": "数据库" },
    steps: [{ query: "pinyin:shujuku", exact: ["b.txt"] }],
  },
  {
    name: "filters, exclusions and phrases hold for related hits",
    files: {
      "a.md": "red fox indexing",
      "b.md": "fox red indexing",
      "c.txt": "red fox indexing",
      "d.md": "red fox indexing owl",
    },
    steps: [
      {
        query: 'indexed "red fox" ext:md -owl',
        exact: [],
        related: ["a.md"],
        missing: ["b.md", "c.txt", "d.md"],
      },
    ],
  },
  {
    name: "a file is related by its name alone",
    files: { "docs/deployment.md": "nothing", "其他/安装指南.txt": "无", "b.md": "nothing" },
    steps: [
      { query: "deployment", related: ["docs/deployment.md"], missing: ["b.md"] },
      { query: "安装", related: ["其他/安装指南.txt"] },
    ],
  },
];

for (const spec of [...LOCATED, ...CASES]) test(spec.name, () => runCase(spec));
