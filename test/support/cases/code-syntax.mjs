// `def:`, `in:` and `is:`. ../run-case.mjs describes the form.
import { alike } from "./builders.mjs";

const SHOP = {
  "src/cart.ts": [
    "import { Price } from './price';",
    "export class Cart {",
    "  add(price: Price) { return getTotal(price); }",
    "}",
    "class Basket {",
    "  add() {}",
    "}",
    "",
  ].join("\n"),
  "src/price.ts":
    "export class Price {}\nexport function getTotal() {}\nexport function forgetTotal() {}\n// class Cart {}\n",
  "src/use.ts": "new Cart().add(getTotal());\nclass CartItem {}\n",
  "native/cart.h": "int drain(void);\n",
  "native/cart.cc": "int drain(void) { return 0; }\nvoid shop::Queue::add(int item) {}\n",
  "store/shelf.go": "package store\n\nfunc (s *Shelf) Add() {}\n\nfunc Open() {}\n",
  "total.py": "def 计算总价():\n    pass\n\n计算总价()\n",
  "pool.py": "def new_pool():\n    pass\n",
  "notes.md": "# Cart\nType def:Price to find it.\n",
};

const MIXED = {
  "comment.py": "# retry 连接 later\nx = 1\n",
  "string.py": 'x = "retry 连接 later"\n',
  "code.py": "retry(连接, later)\n",
  "notes.md": "retry 连接 later\n",
};

/** Each kind of term, as it finds every file of MIXED. */
const TERMS = [
  "retry",
  '"retry"',
  '"later retry"~2',
  "ret*",
  "rerty~",
  "regex:r.try",
  "pinyin:lianjie",
  "連接",
];

export const CODE_SYNTAX_CASES = [
  {
    name: "def: finds where a whole name is defined, and nothing that only resembles that",
    files: SHOP,
    steps: [
      {
        query: "def:Cart",
        exact: ["src/cart.ts"],
        ranges: { "src/cart.ts": ["1:13-17"] },
        missing: ["src/use.ts", "src/price.ts", "notes.md"],
        count: { files: 1, lines: 1, matches: 1 },
      },
      { query: "def：ｃａｒｔ", exact: ["src/cart.ts"] },
      { query: 'def:"Cart"^2', exact: ["src/cart.ts"] },
      { query: "def:cart", options: { caseSensitive: true }, exact: [] },
      { query: "def:Cart", options: { caseSensitive: true, wholeWord: true }, exact: ["src/cart.ts"] },
      { query: "def:drain", exact: ["native/cart.cc"] },
      { query: "def:getTotal()", exact: ["src/price.ts"] },
      { query: "def:Total", exact: [] },
      { query: "def:計算總價", ranges: { "total.py": ["0:4-8"] } },
      { query: "def:总价", exact: [] },
      { query: "def:Price", exact: ["src/price.ts", "notes.md"], first: ["src/price.ts"] },
      { query: "def:", exact: ["notes.md"] },
      { query: "def:getTotla", exact: [], suggestion: "def:getTotal" },
    ],
  },
  {
    name: "def: takes wildcards, typos and qualified names",
    files: SHOP,
    steps: [
      { query: "def:get*", exact: ["src/price.ts"], ranges: { "src/price.ts": ["1:16-24"] } },
      { query: "def:*total", ranges: { "src/price.ts": ["1:16-24", "2:16-27"] } },
      { query: "def:g*T*l", exact: ["src/price.ts"] },
      { query: "def:*_*", exact: ["pool.py"] },
      { query: "def:计算*", ranges: { "total.py": ["0:4-8"] } },
      { query: "def:Bakset~", exact: ["src/cart.ts"] },
      { query: "def:add", exact: ["src/cart.ts", "native/cart.cc", "store/shelf.go"] },
      { query: "def:Cart.add", exact: ["src/cart.ts"], ranges: { "src/cart.ts": ["2:2-5"] } },
      { query: "def:Basket::add", exact: ["src/cart.ts"], ranges: { "src/cart.ts": ["5:2-5"] } },
      { query: "def:Basket.", ranges: { "src/cart.ts": ["5:2-5"] } },
      { query: "def:Queue::add", exact: ["native/cart.cc"] },
      { query: "def:shop::Queue::add", exact: ["native/cart.cc"] },
      { query: "def:store.Shelf.Add", exact: ["store/shelf.go"] },
      { query: "def:store.Open", exact: ["store/shelf.go"] },
      { query: "def:price.getTotal", exact: ["src/price.ts"] },
      { query: "def:Shelf.getTotal", exact: [] },
    ],
  },
  {
    name: "def: takes a name as its language writes it",
    files: {
      "user.php": "<?php\nclass User {\n  public $email;\n}\n",
      "view.js": "const $scope = 1;\nconst email = 2;\nclass View { #secret = 1; }\n",
      "cart.rb": "class Cart\n  def empty?\n  end\n  def ==(other)\n  end\nend\n",
      "page.html": "<h1>Shop</h1>\n<script>\nfunction render() {}\n</script>\n",
      "stats.R": "read.table2 <- function(x) x\n",
      "run.sh": "clean-up() {\n  :\n}\n",
    },
    steps: [
      ...["def:$email", "def:User::$email", "def:User->email"].map((query) => ({
        query,
        exact: ["user.php"],
      })),
      ...["def:$scope", "def:$sc*", "def:View.#secret", "def:secret"].map((query) => ({
        query,
        exact: ["view.js"],
      })),
      { query: "def:Cart#empty?", exact: ["cart.rb"] },
      { query: "def:==", exact: ["cart.rb"] },
      { query: "def:render", exact: ["page.html"] },
      { query: "def:read.table2", exact: ["stats.R"] },
      { query: "def:clean-up", exact: ["run.sh"] },
      { query: "def:(scope OR table2 OR clean)", exact: [] },
    ],
  },
  {
    name: "def: combines with the operators",
    files: SHOP,
    steps: [
      { query: "getTotal -def:getTotal", exact: ["src/cart.ts", "src/use.ts"], missing: ["src/price.ts"] },
      { query: "def:Cart OR def:drain", exact: ["src/cart.ts", "native/cart.cc"] },
      { query: "def:(Cart OR drain)", exact: ["src/cart.ts", "native/cart.cc"] },
      { query: "def:add price same:line", exact: ["src/cart.ts"], count: { files: 1, lines: 1, matches: 4 } },
      { query: "def:Cart prices", exact: [], related: ["src/cart.ts"], missing: ["src/price.ts"] },
    ],
  },
  {
    name: "def: finds definitions in generated and vendored files too",
    files: alike(["src/a.ts", "vendor/a.ts", "dist/a.ts"], "class Widget {}\n"),
    steps: [{ query: "def:Widget", exact: ["src/a.ts", "vendor/a.ts", "dist/a.ts"], first: ["src/a.ts"] }],
  },
  {
    name: "in: limits every kind of term",
    files: MIXED,
    steps: TERMS.flatMap((term) => [
      { query: `${term} in:comment`, exact: ["comment.py"], missing: ["code.py", "string.py", "notes.md"] },
      { query: `${term} in:string`, exact: ["string.py"] },
      { query: `${term} in:code`, exact: ["code.py"] },
      { query: `${term} -in:comment`, exact: ["code.py", "string.py", "notes.md"], missing: ["comment.py"] },
      { query: `${term} in:comment in:string`, exact: ["comment.py", "string.py"] },
    ]),
  },
  {
    name: "in: holds for exclusions, highlights, counts and related hits",
    files: {
      "a.ts": 'retry("retry"); // retry\n// later\n',
      "b.ts": "retry(later); // pooled connections\n",
      "connection.ts": "pooled(connections);\n",
    },
    steps: [
      { query: "retry -later in:code", exact: ["a.ts"], count: { files: 1, lines: 1, matches: 1 } },
      { query: "retry in:string", ranges: { "a.ts": ["0:7-12"] } },
      { query: "retry -in:string", ranges: { "a.ts": ["0:0-5", "0:19-24"] } },
      { query: "retry NOT (later in:comment)", exact: ["b.ts"] },
      { query: "retry in:string OR later in:code", ranges: { "a.ts": ["0:7-12"], "b.ts": ["0:6-11"] } },
      { query: "retry in:comment OR pooled in:code", exact: ["a.ts", "connection.ts"], missing: ["b.ts"] },
      { query: "retry later same:line in:comment", exact: [] },
      { query: "connectionPool in:comment", exact: [], related: ["b.ts"], missing: ["connection.ts"] },
      { query: "retry(", options: { mode: "literal", filters: ["in:comment"] }, exact: [] },
      {
        query: "re.ry",
        options: { mode: "regex", filters: ["in:comment", "in:string"] },
        exact: ["a.ts"],
        count: { files: 1, lines: 1, matches: 2 },
      },
    ],
  },
  {
    name: "finds the Chinese that is in strings",
    files: {
      "a.java": '// 余额\nclass A { String 名 = "余额不足"; /* 提示 */ }\n',
      "b.java": "// 余额不足\n",
    },
    steps: [
      { query: String.raw`regex:\p{Han}+ in:string`, exact: ["a.java"], ranges: { "a.java": ["1:22-26"] } },
    ],
  },
  {
    name: "is: keeps or leaves out tests, documentation, generated and vendored files",
    files: {
      ...alike(["src/contest.py", "tests/pool.py", "docs/pool.md", "vendor/pool.go"], "drain\n"),
      ...alike(["web/app.min.js", "vendor/lib.min.js"], "drain\n"),
      "src/api.go": "// Code generated by a tool. DO NOT EDIT.\ndrain\n",
    },
    steps: [
      { query: "drain is:test", exact: ["tests/pool.py"], missing: ["src/contest.py"] },
      { query: "drain is:doc", exact: ["docs/pool.md"] },
      { query: "drain is:generated", exact: ["src/api.go", "web/app.min.js", "vendor/lib.min.js"] },
      { query: "drain is:vendored", exact: ["vendor/pool.go", "vendor/lib.min.js"] },
      { query: "drain -is:test,doc -is:generated -is:vendored", exact: ["src/contest.py"] },
      { query: "drain -(is:generated OR ext:py OR is:doc)", exact: ["vendor/pool.go"] },
      { query: "is:generated lang:go", exact: ["src/api.go"] },
      { query: "drained is:test", related: ["tests/pool.py"], missing: ["src/contest.py"] },
      {
        query: "dr.in",
        options: { mode: "regex", filters: ["is:generated", "-is:vendored"] },
        count: { files: 2, lines: 2, matches: 2 },
      },
    ],
  },
  {
    name: "in: and is: are text alone, or with another value",
    files: { "a.md": "bug is:open is:test in:code in:title", "tests/b.py": "bug = 1" },
    steps: ["is:test", "in:code", "is:test in:code", "bug is:open", "bug in:title"].map((query) => ({
      query,
      exact: ["a.md"],
    })),
  },
];
