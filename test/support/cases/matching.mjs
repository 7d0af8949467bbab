// Matches that lie behind false starts or millions of others, and their counts. ../run-case.mjs describes the form.
import iconv from "iconv-lite";

const WORD = { wholeWord: true };
const LITERAL = { mode: "literal" };
const REGEX = { mode: "regex" };
const LITERAL_WORD = { ...LITERAL, ...WORD };
const REGEX_WORD = { ...REGEX, ...WORD };

const MILLIONS = 2_200_000;
/** One line with millions of 7s, none of them a word. */
const SEVENS = "71;".repeat(MILLIONS);

const COMMENTS = "// 根据订单编号查询订单的收货地址\r\nint find(void);\r\n// 订单不存在时返回错误\r\n";

/** A case of one text. Each row is `[query, options, ...ranges]`: just those ranges are found, and counted. */
function finding(name, text, ...rows) {
  const steps = rows.map(([query, options, ...ranges]) => {
    const lines = new Set(ranges.map((range) => range.split(":")[0])).size;
    return {
      query,
      options: { ...options, related: false },
      exact: lines > 0 ? ["a.txt"] : [],
      ranges: { "a.txt": ranges },
      count: { files: Math.min(lines, 1), lines, matches: ranges.length },
    };
  });
  return { name, files: { "a.txt": text, "other.txt": "..." }, steps };
}

const FALSE_STARTS = [
  finding(
    "finds a whole word that begins inside a false start",
    "v21.1.1.1 of 1.1.12\naab ab-ab-ab",
    ["1.1.1", LITERAL_WORD, "0:4-9"],
    ["1.1.1", { ...LITERAL_WORD, caseSensitive: true }, "0:4-9"],
    ["1\\.1\\.1", REGEX_WORD, "0:4-9"],
    ["1.1.1", LITERAL, "0:2-7", "0:13-18"],
    ["ab ab", LITERAL_WORD],
    ["ab-ab", LITERAL_WORD, "1:4-9"],
  ),
  finding(
    "finds a whole word behind a false start in folded text",
    "😀 cÉ-é-Ｅ é-e\u0301x",
    ["e-e", LITERAL_WORD, "0:6-9"],
    ["é-é", REGEX_WORD],
  ),
  finding(
    "finds a phrase that begins inside a false start",
    "go go  go stop\nergo go\tgo",
    ['"go go stop"', {}, "0:3-14"],
    ['"go go"', WORD, "0:0-5", "1:5-10"],
    ['"go go"', {}, "0:0-5", "1:2-7"],
  ),
  finding(
    "tries each alternative and length of a regular expression for a whole word",
    "set setup setups\nab12 345",
    ["set|setup", REGEX_WORD, "0:0-3", "0:4-9"],
    ["set|setup", REGEX, "0:0-3", "0:4-7", "0:10-13"],
    ["set(up)??", REGEX_WORD, "0:0-3", "0:4-9"],
    ["\\d+?", REGEX_WORD, "1:5-8"],
    ["[a-z]+ ?[a-z]", REGEX_WORD, "0:0-3", "0:4-9", "0:10-16"],
    ["regex:set|setups", WORD, "0:0-3", "0:10-16"],
  ),
  finding(
    "tries each alternative of a regular expression for a whole Chinese word",
    "防火墙配置\n注意防火",
    ["防火|防火墙", REGEX_WORD, "0:0-3", "1:2-4"],
    ["防火墙配|防火墙", REGEX_WORD, "0:0-3"],
    ["墙配|配置", REGEX_WORD, "0:3-5"],
    ["防火|防火墙", REGEX, "0:0-2", "1:2-4"],
  ),
  finding(
    "finds a whole Chinese word after the same characters inside another",
    "防火墙配置\n注意防火",
    ["防火", WORD, "1:2-4"],
    ["火墙", WORD],
  ),
];

const AFTER_MILLIONS = [
  finding(
    "finds a whole word after millions of parts of words",
    `${SEVENS}\nweek 7\n`,
    ["7", WORD, "1:5-6"],
    ["[67]", REGEX_WORD, "1:5-6"],
  ),
  finding(
    "finds terms on one line after millions of matches on another",
    `${SEVENS}\nweek 7\nweek 8\n`,
    ["7 week same:line", {}, "1:0-4", "1:5-6"],
    ["week -7 same:line", {}, "2:0-4"],
    ["regex:[67] week same:line", {}, "1:0-4", "1:5-6"],
  ),
  {
    name: "excludes a file for a whole word that follows millions of parts of words",
    files: { "with.csv": `week\n${SEVENS}\n7\n`, "without.csv": `week\n${SEVENS}\n` },
    steps: [
      { query: "week -7", options: WORD, exact: ["without.csv"], count: { files: 1, lines: 1, matches: 1 } },
      { query: "week -7", exact: [], count: { files: 0, lines: 0, matches: 0 } },
    ],
  },
  {
    name: "finds terms in one section, and in a heading, after millions of matches",
    files: { "a.md": `# Data\n${SEVENS}\n# Day 7\nweek\n# Rest\nweek\n` },
    steps: [
      {
        query: "7 week same:section",
        ranges: { "a.md": ["2:6-7", "3:0-4"] },
        count: { files: 1, lines: 2, matches: 2 },
      },
      { query: "week -7 same:section", ranges: { "a.md": ["5:0-4"] } },
      { query: "heading:7", ranges: { "a.md": ["2:6-7"] }, count: { files: 1, lines: 1, matches: 1 } },
    ],
  },
  {
    name: "counts millions of matches, on one line or on many",
    files: { "line.csv": SEVENS, "lines.csv": "7,7\n".repeat(MILLIONS / 2) },
    steps: ["7", "regex:[67]"].map((query) => ({
      query,
      options: { maxLines: 1 },
      count: { files: 2, lines: 1 + MILLIONS / 2, matches: 2 * MILLIONS },
    })),
  },
];

const COUNTS = [
  {
    name: "counts the files, lines and matches of exact hits alone",
    files: { "a.txt": "数据库\n主数据库和从数据库", "b.txt": "數據庫", "related.txt": "数据 据库" },
    steps: [
      { query: "数据库", count: { files: 2, lines: 3, matches: 4 } },
      { query: "数据库", options: { caseSensitive: true }, count: { files: 1, lines: 2, matches: 3 } },
      { query: "数据库", options: { exclude: ["a.txt"] }, count: { files: 1, lines: 1, matches: 1 } },
      { query: "数据库", options: { limit: 1, maxLines: 1 }, count: { files: 2, lines: 3, matches: 4 } },
      { query: "数据表", count: { files: 0, lines: 0, matches: 0 } },
    ],
  },
  finding(
    "counts no match that overlaps the one before",
    "aaaaa\n哈哈哈",
    ["aa", {}, "0:0-2", "0:2-4"],
    ["a{2}", REGEX, "0:0-2", "0:2-4"],
    ["哈哈", {}, "1:0-2"],
  ),
  {
    name: "counts each term's matches, and a line once",
    files: { "both.txt": "fox owl fox\nowl\nhen", "fox.txt": "fox\nfox", "owl.txt": "owl hen" },
    steps: [
      { query: "fox owl", count: { files: 1, lines: 2, matches: 4 } },
      { query: "fox OR owl", count: { files: 3, lines: 5, matches: 7 } },
      { query: "fox -hen", count: { files: 1, lines: 2, matches: 2 } },
      { query: "fox owl same:line", count: { files: 1, lines: 1, matches: 3 } },
      { query: "fox regex:h.n", count: { files: 1, lines: 2, matches: 3 } },
      { query: "name:o ext:txt", count: { files: 3, lines: 0, matches: 0 } },
    ],
  },
  {
    name: "lets a filter stand as an alternative to a term that is confined to a line or section",
    files: { "term.txt": "fox", "filter.py": "pass", "empty.py": "", "neither.txt": "owl" },
    steps: ["line", "section"].map((unit) => ({
      query: `fox OR ext:py same:${unit}`,
      exact: ["empty.py", "filter.py", "term.txt"],
      count: { files: 3, lines: 1, matches: 1 },
    })),
  },
  finding(
    "ends a line at LF, CRLF and a lone CR",
    "fox\r\nowl\rfox owl fox\n\r\r\nfox",
    ["fox", {}, "0:0-3", "2:0-3", "2:8-11", "5:0-3"],
    ["fox", WORD, "0:0-3", "2:0-3", "2:8-11", "5:0-3"],
    ["fox owl same:line", {}, "2:0-3", "2:4-7", "2:8-11"],
    ["^\\w+$", REGEX, "0:0-3", "1:0-3", "5:0-3"],
    ["l\\sf", REGEX, "2:6-9"],
  ),
  {
    name: "matches and counts alike in every encoding",
    files: {
      "utf8.c": COMMENTS,
      "bom.c": `\ufeff${COMMENTS}`,
      "gbk.c": iconv.encode(COMMENTS, "gbk"),
      "utf16.c": iconv.encode(COMMENTS, "utf16le", { addBOM: true }),
    },
    steps: [
      ...[{}, WORD, REGEX].map((options) => ({
        query: "订单",
        options,
        ranges: Object.fromEntries(
          ["utf8.c", "bom.c", "gbk.c", "utf16.c"].map((path) => [path, ["0:5-7", "0:11-13", "2:3-5"]]),
        ),
        count: { files: 4, lines: 8, matches: 12 },
      })),
      { query: "订单 错误 same:line", count: { files: 4, lines: 4, matches: 8 } },
      { query: "find", options: WORD, count: { files: 4, lines: 4, matches: 4 } },
    ],
  },
  {
    // In Shift_JIS the second byte of 表 is a backslash, and that of ア is an A.
    name: "does not take the second byte of a character for ASCII",
    files: { "a.txt": iconv.encode("アプリの設定を表示します\nA\\B\n", "shiftjis") },
    steps: [
      { query: "a", ranges: { "a.txt": ["1:0-1"] }, count: { files: 1, lines: 1, matches: 1 } },
      {
        query: "\\\\",
        options: REGEX,
        ranges: { "a.txt": ["1:1-2"] },
        count: { files: 1, lines: 1, matches: 1 },
      },
    ],
  },
];

export const MATCHING_CASES = [...FALSE_STARTS, ...AFTER_MILLIONS, ...COUNTS];
