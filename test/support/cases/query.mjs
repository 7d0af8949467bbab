// The query language and the order of hits. ../run-case.mjs describes the form.
import { PADDING } from "./builders.mjs";

const PASTED = [
  ...["std::vector", "http://x/y", "--force", "->", "a*b", "foo("],
  ...["f(x)", "C++", "what?", "todo:fix", 'say("hi', "-webkit-box"],
];

export const QUERY_CASES = [
  {
    name: "takes alternative queries in every mode",
    files: { "a.txt": "物流有限公司", "b.txt": "a.c 中心", "c.txt": "abc" },
    steps: [
      { query: "物流 公司", options: { alternatives: ["中心 -abc"] }, exact: ["a.txt", "b.txt"] },
      { query: "a.c", options: { alternatives: ["公司"], mode: "literal" }, exact: ["a.txt", "b.txt"] },
      { query: "", options: { alternatives: ["a.c"], mode: "regex" }, exact: ["b.txt", "c.txt"] },
      { query: "a c same:line", options: { alternatives: ["物流"] }, refused: /agree on same:/ },
      { query: "a ".repeat(200), options: { alternatives: ["b ".repeat(57)] }, refused: /many terms: 257/ },
    ],
  },
  {
    name: "narrows by the names of files, and not of their folders",
    files: { "a.js": "needle", "chart.js/b.md": "needle", "src/Makefile": "needle" },
    steps: [
      {
        query: "needle",
        options: { includeNames: ["*.js", "[Mm]akefile"] },
        exact: ["a.js", "src/Makefile"],
      },
      {
        query: "needle",
        options: { excludeNames: ["*.js", "src"] },
        exact: ["chart.js/b.md", "src/Makefile"],
      },
    ],
  },
  {
    name: "chooses among a file's first matching lines",
    files: { "a.md": "a needle\nb needle\n# needle\nc needle\n" },
    steps: [
      { query: "needle", options: { maxLines: 1 }, lines: { "a.md": [2] } },
      { query: "needle", options: { maxLines: 1, firstLines: 2 }, lines: { "a.md": [0] } },
      { query: "needle", options: { firstLines: 2 }, lines: { "a.md": [0, 1] } },
      { query: "needle", options: { firstLines: 0 }, refused: /firstLines/ },
    ],
  },
  {
    name: "combines terms with OR, AND, NOT, a minus and brackets",
    files: { "a.txt": "物流有限公司", "b.txt": "物流中心", "c.txt": "购物中心" },
    steps: [
      { query: "物流 -公司", exact: ["b.txt"], missing: ["a.txt"] },
      { query: "中心 NOT 物流", exact: ["c.txt"] },
      { query: "公司 OR 购物", exact: ["a.txt", "c.txt"] },
      { query: "(公司 OR 购物) AND 中心", exact: ["c.txt"] },
    ],
  },
  {
    name: "reads pasted code as text",
    files: Object.fromEntries(PASTED.map((code, i) => [`${i}.txt`, `1 ${code} 2`])),
    steps: PASTED.map((query, i) => ({ query, exact: [`${i}.txt`] })),
  },
  {
    name: "matches a phrase over any white space, in curly quotes, and with slack",
    files: {
      "a.txt": "dark\n  knight",
      "b.txt": "dark and stormy knight",
      "c.txt": `dark\n${PADDING}knight`,
    },
    steps: [
      { query: '"dark knight"', exact: ["a.txt"] },
      { query: "“dark knight”", exact: ["a.txt"] },
      { query: '"dark knight"~3', exact: ["a.txt", "b.txt"] },
    ],
  },
  {
    name: "forgives a typo when asked, and otherwise suggests the fix",
    files: { "a.txt": "The Dark Knight Returns", "b.txt": "daylight" },
    steps: [
      { query: "dark knigth~", exact: ["a.txt"] },
      { query: "dark knigth", exact: [], suggestion: "dark knight" },
    ],
  },
  {
    name: "anchors wildcards and whole words at word edges",
    files: { "a.txt": "config", "b.txt": "reconfigure", "c.txt": "кот котёл x = $total;" },
    steps: [
      { query: "conf*", exact: ["a.txt"] },
      { query: "*gure", exact: ["b.txt"] },
      { query: "кот", options: { wholeWord: true }, ranges: { "c.txt": ["0:0-3"] } },
      { query: "$total", options: { wholeWord: true }, ranges: { "c.txt": ["0:14-20"] } },
    ],
  },
  {
    name: "runs regular expressions, and refuses a broken one",
    files: { "a.txt": "xbeta 订单42", "b.txt": "gamma" },
    steps: [
      { query: "[Bb]e", options: { mode: "regex", caseSensitive: true }, ranges: { "a.txt": ["0:1-3"] } },
      { query: "regex:订单\\d+", ranges: { "a.txt": ["0:6-10"] } },
      { query: "(beta)?gamma|nothing", options: { mode: "regex" }, exact: ["b.txt"] },
      { query: "a(", options: { mode: "regex" }, refused: /\S/ },
    ],
  },
  {
    name: "filters by path, language, extension, size and date, and sorts",
    files: { "src/a.py": "needle", "src/b.ts": `needle ${PADDING}`, "docs/c.md": "needle needle" },
    steps: [
      { query: "needle path:src/**", exact: ["src/a.py", "src/b.ts"] },
      { query: "needle -path:src", exact: ["docs/c.md"] },
      { query: "needle lang:python", exact: ["src/a.py"] },
      { query: "needle ext：md", exact: ["docs/c.md"] },
      { query: "needle size:>2kb modified:<7d", exact: ["src/b.ts"] },
      { query: "needle sort:-size", first: ["src/b.ts", "docs/c.md", "src/a.py"] },
      { query: "needle modified:2026-13-45", refused: /2026-13-45/ },
    ],
  },
  {
    name: "confines terms to a heading, a section or a line",
    files: {
      "dark.md": "# Hunt\nfox\n# Rest\nowl",
      "light.md": "# Hunt\nfox\nowl",
      "dark-notes.md": "# Notes\nhunt fox owl",
    },
    steps: [
      { query: "name:dark heading:hunt", exact: ["dark.md"] },
      { query: "fox owl same:section", exact: ["dark-notes.md", "light.md"] },
      { query: "fox owl same:line", exact: ["dark-notes.md"] },
    ],
  },
  {
    name: "finds Han text by its pinyin, but a homophone is no exact hit",
    files: { "a.txt": "连接数据库", "b.txt": "重启服务", "c.txt": "公式", "d.txt": "公事" },
    steps: [
      { query: "pinyin:shujuku", ranges: { "a.txt": ["0:2-5"] } },
      { query: "pinyin:sjk", exact: ["a.txt"] },
      { query: "chongqi", related: ["b.txt"] },
      { query: "公式", exact: ["c.txt"] },
    ],
  },
  {
    name: "relates other spellings of an identifier, and other forms of a word",
    files: { "a.ts": "getUserName()", "b.py": "get_user_name()", "c.md": "indexing files" },
    steps: [
      { query: "getUserName", exact: ["a.ts"], related: ["b.py"] },
      { query: "indexed", related: ["c.md"] },
    ],
  },
  {
    name: "ranks whole words, close terms and definitions first",
    files: {
      "1.c": "a = blocked(b);",
      "2.c": "a = spin_lock(b);",
      "3.c": "a = lock(b);",
      "x/far.txt": `red\n${PADDING}fox`,
      "x/near.txt": `red fox\n${PADDING}`,
      "y/a.ts": "parseHeader(x);\nparseHeader(y);",
      "y/b.ts": "export function parseHeader(input) {\n  return input;\n}",
    },
    steps: [
      { query: "lock", first: ["3.c", "2.c", "1.c"] },
      { query: "red fox", first: ["x/near.txt"] },
      { query: "parseHeader", first: ["y/b.ts"] },
    ],
  },
];
