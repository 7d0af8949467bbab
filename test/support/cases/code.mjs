// Ranking and lines in source code: a name leads to its definition. ../run-case.mjs describes the form.
import { PADDING } from "./builders.mjs";

const calls = (name, count = 15) => `${name}(7);\n`.repeat(count);
const lines = (...texts) => `${texts.join("\n")}\n`;

/** The first hit is `path`, and opens at `line`. */
const entering = (query, path, line) => ({ query, first: [path], best: { [path]: line } });

// Ties go by path, so the file that must win is named z.
export const CODE_CASES = [
  {
    name: "a hit opens on the definition, past its doc comment, an import and a use",
    files: {
      "z.go": lines("package z", "", "var p = DialNode()", "", "// DialNode connects.", "func DialNode() {}"),
      "z.py": lines("from nodes import Mesh", "", "class Mesh(Mesh):", "    pass"),
      "Z.java": lines("/** A Ledger. */", "@Entity", "class Ledger {", "  Ledger() {}", "}"),
      "z.c": lines("static int flush_log(void);", "", "static int", "flush_log(void)", "{", "}"),
    },
    steps: [
      entering("DialNode", "z.go", 5),
      entering("dialno", "z.go", 5),
      entering("Mesh", "z.py", 2),
      entering("Ledger", "Z.java", 2),
      entering("flush_log", "z.c", 3),
      { query: "DialNode", options: { maxLines: 1 }, lines: { "z.go": [5] }, best: { "z.go": 5 } },
      {
        query: "DialNode",
        options: { maxLines: 1_000_000 },
        lines: { "z.go": [2, 4, 5] },
        best: { "z.go": 5 },
      },
      { query: "DialNode", options: { maxLines: 0 }, best: { "z.go": undefined } },
      { query: "Dial\\w+", options: { mode: "regex" }, best: { "z.go": 5 } },
    ],
  },
  {
    name: "the case that was typed picks the definition, within a file and among files",
    files: {
      "z.go": lines("package z", "func readAll() {}", "func ReadAll() { readAll() }", "func SaveAs() {}"),
      "saveas.go": lines("package a", "func saveAs() {}", calls("saveAs")),
    },
    steps: [
      entering("ReadAll", "z.go", 2),
      entering("readAll", "z.go", 1),
      entering("SaveAs", "z.go", 3),
      entering("saveAs", "saveas.go", 1),
    ],
  },
  {
    name: "imports are the last lines to show, unless they are asked for",
    files: {
      "a.ts": lines(
        "import {",
        "  Router,",
        "} from './net';",
        "import Router2 from 'x';",
        "start(new Router());",
      ),
    },
    steps: [
      { query: "Router", options: { maxLines: 1 }, lines: { "a.ts": [4] } },
      { query: "Router", lines: { "a.ts": [1, 3, 4] }, best: { "a.ts": 4 } },
      { query: "import Router", best: { "a.ts": 3 } },
    ],
  },
  {
    name: "a question opens on the line that has most of it",
    files: {
      "a.md": lines("订单可以取消", "", "发货之后", "", "超时的订单会自动取消发货"),
      "b.md": lines("What is in the box", "A cache", "Each cache entry expires", "the entry"),
    },
    steps: [
      entering("什么时候自动取消订单", "a.md", 4),
      entering("what is the time in which a cache entry expires", "b.md", 2),
    ],
  },
  {
    name: "one word of a sentence, though it is defined, loses to a line with more of them",
    files: {
      "a.py": lines("def size(): pass", "def size_limit(): pass", "# the upload limit is checked here"),
    },
    steps: [
      { query: "upload size limit checked", best: { "a.py": 2 } },
      { query: "size checked upload", best: { "a.py": 2 } },
    ],
  },
  {
    name: "a whole word is a better line than the middle of one, and a heading better still",
    files: { "a.txt": lines("unblocked", "the lock"), "a.md": lines("a lock", "# Lock files", "# Lock") },
    steps: [{ query: "lock", best: { "a.txt": 1, "a.md": 2 } }],
  },
  {
    name: "words in order find an identifier, however it joins them",
    files: {
      "z/One.java": lines("class One {}", "class TaskRunner {}"),
      "z/two.py": lines("def retry_queue(): pass", "def _load_state(): pass"),
      "z/three.c": lines(
        "#define MAX_OPEN_FILES 9",
        "void Plugin_getName(void) {}",
        "void ev__poll_once(void) {}",
      ),
      "a.txt": [
        "A runner takes a task, and the task runner must retry the queue: the retry queue has a state to load.",
        "We load state with a max of open files. Get the name of a plugin, and poll ev once.",
      ]
        .join("\n")
        .repeat(3),
    },
    steps: [
      entering("task runner", "z/One.java", 1),
      entering("retry queue", "z/two.py", 0),
      entering("load state", "z/two.py", 1),
      entering("max open files", "z/three.c", 0),
      entering("plugin get name", "z/three.c", 1),
      entering("ev poll once", "z/three.c", 2),
    ],
  },
  {
    name: "the folders of a path count",
    files: {
      "a/client.py": "billing 订单 send()",
      "billing/client.py": "billing 订单 send()",
      "订单/client.py": "billing 订单 send()",
    },
    steps: [
      { query: "billing send", first: ["billing/client.py"] },
      { query: "订单 send", first: ["订单/client.py"] },
      { query: "billing send nowhere", first: ["billing/client.py"] },
    ],
  },
  {
    name: "one definition in a long file beats any number of uses, a file of that name, and a longer name",
    files: {
      "z.h": `${"void unrelated(int);\n".repeat(5000)}#define E_BUSY 4\n`,
      "a.c": calls("E_BUSY", 60),
      "e_busy.c": `#define E_BUSY_WAIT 1\n${calls("E_BUSY", 60)}`,
    },
    steps: [entering("E_BUSY", "z.h", 5000)],
  },
  {
    name: "constants, typedefs and function pointers are definitions",
    files: {
      "z.py": lines("PAGE_SIZE = 50"),
      "z.go": lines("package z", "const (", "\tMinWait = 2", ")"),
      "z.h": lines("typedef struct {", "  int n;", "} span_t;", "typedef void (*on_close)(int fd);"),
      "a.c": ["PAGE_SIZE", "MinWait", "span_t", "on_close"].map((name) => calls(name)).join(""),
    },
    steps: [
      entering("PAGE_SIZE", "z.py", 0),
      entering("MinWait", "z.go", 2),
      entering("span_t", "z.h", 2),
      entering("on_close", "z.h", 3),
    ],
  },
  {
    name: "a name in an import list or in a comment defines nothing",
    files: {
      "a.ts": lines("import {", "  type Gauge,", "} from './z';", "/*", "class Gauge {}", "*/"),
      "z.ts": lines("export class Gauge {}", `/* ${PADDING} */`),
    },
    steps: [entering("Gauge", "z.ts", 0), { query: "def:Gauge", exact: ["z.ts"] }],
  },
  {
    name: "a class goes before a field, and the project's own before a library's, which goes before uses",
    files: {
      "A.java": lines("class A {", "  int Slot;", "}"),
      "Z.java": lines("class Slot {}"),
      "vendor/lib.js": lines("class Slot {}", "function deflateRaw() {}"),
      "a.js": calls("deflateRaw", 2),
    },
    steps: [
      { query: "Slot", first: ["Z.java", "A.java", "vendor/lib.js"] },
      entering("deflateRaw", "vendor/lib.js", 1),
    ],
  },
  {
    name: "tests and docs count less for a name",
    files: {
      "docs/api.md": "x = openChannel(1, 2)",
      "tests/test_a.py": "x = openChannel(1, 2)",
      "z/main.py": "x = openChannel(1, 2)",
      "tests/helpers.py": "def make_user(): pass",
      "z/users.py": "def make_user(): pass",
    },
    steps: [
      { query: "openChannel", first: ["z/main.py"] },
      { query: "make_user", first: ["z/users.py", "tests/helpers.py"] },
    ],
  },
  {
    name: "someone who looks for a test or for prose finds it first",
    files: {
      "a/proxy.py": lines(
        "# set up the proxy, and test it: how? 配置代理",
        "def setup_proxy(): pass",
        "timeout = 1",
      ),
      "tests/z.py": lines("# a proxy test", "def test_closes_idle(): pass"),
      "z/guide.md": lines(
        "# Proxy timeout",
        "",
        "How do I set the proxy up? 配置代理，再配置代理。",
        "",
        "## Install",
      ),
      "a/plugins.py": calls("install", 99),
    },
    steps: [
      { query: "proxy timeout", first: ["z/guide.md"] },
      { query: "how do I set up a proxy", first: ["z/guide.md"] },
      { query: "配置代理", first: ["z/guide.md"] },
      { query: "install", first: ["z/guide.md"] },
      entering("test closes idle", "tests/z.py", 1),
    ],
  },
  {
    name: "one heading with the words beats several that share them out",
    files: {
      "a.md": lines("# Cache", "cache size", "# Size", "cache size"),
      "b.md": lines("# Notes on the cache size of older releases", "cache size"),
      "z.md": lines("# Cache size", PADDING.slice(0, 100)),
    },
    steps: [{ query: "cache size", first: ["z.md", "b.md", "a.md"] }],
  },
  {
    name: "the file that is about a sentence beats a large one that has its words here and there",
    files: {
      "a.c": ["expire", "idle", "sessions", "after", "timeout"]
        .map((word) => `/* ${`${word} `.repeat(9)}\n${PADDING} */\n`)
        .join(""),
      "z.c": "/* Expire the idle sessions after a timeout. */\n",
    },
    steps: [
      { query: "expire idle sessions after timeout", first: ["z.c", "a.c"] },
      { query: "expire idle sessions after timeout quickly", first: ["z.c", "a.c"] },
    ],
  },
  {
    name: "of the pages that quote a Chinese phrase, the one that goes on about it is first",
    files: {
      "a.txt": "相关链接：红茶冲泡方法，天气预报。",
      "z.txt": "红茶冲泡方法：红茶要用热水冲泡，冲泡红茶的方法各地不同，这种方法最适合红茶。",
    },
    steps: [{ query: "红茶冲泡方法", first: ["z.txt", "a.txt"] }],
  },
  {
    name: "terms count in code, in comments or in strings",
    files: { "a.py": "n = 2  # flush first\n", "b.py": 's = "flush # all"\n', "c.py": 's = "#"; flush(s)\n' },
    steps: [
      { query: "flush in:comment", exact: ["a.py"] },
      { query: "flush in:string", exact: ["b.py"] },
      { query: "flush in:code", exact: ["c.py"] },
      { query: "flush -in:comment", exact: ["b.py", "c.py"] },
    ],
  },
  {
    name: "tests are kept or left out by their paths",
    files: {
      "lib/queue.py": "def purge(): pass\n",
      "tests/test_queue.py": "purge()\n",
      "lib/latest.py": "purge()\n",
    },
    steps: [
      { query: "purge is:test", exact: ["tests/test_queue.py"] },
      { query: "purge -is:test", exact: ["lib/queue.py", "lib/latest.py"] },
    ],
  },
  {
    name: "a line has the definitions around it, and a doc comment those of what it describes",
    files: {
      "Shop.java": lines(
        "// 版权所有",
        "",
        "class Shop {",
        "  /** 计算运费 */",
        "  int fee() {",
        "    return 0; // 包邮",
        "  }",
        "  // 尚未实现",
        "}",
      ),
    },
    steps: [
      { query: "包邮", symbols: { "Shop.java": ["Shop", "fee"] } },
      { query: "运费", symbols: { "Shop.java": ["Shop", "fee"] } },
      { query: "尚未", symbols: { "Shop.java": ["Shop"] } },
      { query: "版权", symbols: { "Shop.java": undefined } },
    ],
  },
];
