import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { SymbolKind } from "vscode-languageserver-protocol";
import { LIMITS } from "../../shared/limits";
import { serveFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { SharedServer } from "../support/shared-server.mjs";

const shared = new SharedServer(afterAll);
const KIND_NAMES = Object.fromEntries(Object.entries(SymbolKind).map(([name, kind]) => [kind, name]));

const findSymbols = (server, query) => server.request("workspace/symbol", { query });
const qualify = ({ name, containerName }) => (containerName ? `${containerName}/${name}` : name);
const findNames = async (server, query) => (await findSymbols(server, query)).map(qualify);

async function serve(files, settings) {
  const disk = tempFolder(files);
  return { disk, server: await shared.serve({ folders: [disk.root], settings }) };
}

const PROJECT = {
  "shop/cart.ts": [
    "export class Cart {",
    "  #secret = 1;",
    "  add() {}",
    "  addAll() {}",
    "}",
    "class CartItem { add() {} }",
    "function descartes() {}",
    "function addToCart() {}",
    "const cart = new Cart(); // function cartInComment() {}",
    "const $store = 1, restore = 2;",
    "function getUserByName() {}",
  ].join("\n"),
  "users.py":
    "def 查詢用戶():\n    pass\nclass 用户:\n    def get用户名(self): pass\ndef größe(): pass\ndef имя(): pass",
  "uses.py": "print(Cart, 用户)  # 用户",
  "io.R": "read.csv <- function(path) path",
  "page.php": "<?php class Page { public $title; }",
  "ops.cpp": "bool operator==(A a, A b) { return true; }\nvoid Pool::drain() {}\nvoid prototype();\nint q;",
  "cart.md": "# Cart",
  "packed.py.gz": gzipSync("class Cart: pass"),
};

const QUERIES = [
  ["cart", ["cart", "Cart", "CartItem", "addToCart", "descartes"]],
  ["Cart", ["Cart", "cart", "CartItem", "addToCart", "descartes"]],
  [" ＣＡＲＴＩ ", ["CartItem"]],
  ["scart", ["descartes"]],
  ["Cart.add", ["Cart/add", "Cart/addAll", "addToCart"]],
  ["cartitem::A", ["CartItem/add"]],
  ["CartItem.", ["CartItem/add"]],
  ["shop.CartItem#add", ["CartItem/add"]],
  ["Pool.drain", ["Pool/drain"]],
  ["Other.add", []],
  ["user name", ["getUserByName"]],
  ["name user", []],
  ["用户", ["用户", "用户/get用户名", "查詢用戶"]],
  ["询", ["查詢用戶"]],
  ["用户。get用", ["用户/get用户名"]],
  ["GROSSE", ["größe"]],
  ["ИМ", ["имя"]],
  ["q", ["q"]],
  ["read.c", ["read.csv"]],
  ["csv", ["read.csv"]],
  ["secret", ["Cart/#secret"]],
  ["#sec", ["Cart/#secret"]],
  ["$store", ["$store"]],
  ["$title", ["Page/title"]],
  ["==", ["operator=="]],
  ["prototype", []],
  ...["", "  ", "Car*", "def:Cart", "Cart OR add", '"Cart"', "Cart -x", "regex:(", "Cert~", "\ud800"].map(
    (query) => [query, []],
  ),
  ["a.".repeat(LIMITS.queryLength / 2), []],
];

test("whole names come first, then prefixes, parts and the rest, and nothing is syntax", async () => {
  const { server } = await serve(PROJECT);
  for (const [query, names] of QUERIES) expect.soft(await findNames(server, query), query).toEqual(names);
});

test("a symbol has the range of its name, as an editor counts", async () => {
  const { server, disk } = await serve({ "a b.js": "\ufeff// 一\r\n\r/* 😀 */ class Box { 打开() {} }" });
  const range = { start: { line: 2, character: 21 }, end: { line: 2, character: 23 } };
  expect(await findSymbols(server, "打开")).toEqual([
    {
      name: "打开",
      kind: SymbolKind.Method,
      containerName: "Box",
      location: { uri: disk.uri("a b.js"), range },
    },
  ]);
});

/** Each name starts with "my". */
const KINDS = {
  "a.java": [
    "class MyClass { MyClass() {} int myA, myB; static final int MY_MAX = 1; void myRun() {} }\n" +
      "interface MyFace {}\nenum MyEnum { MY_RED }",
    "Class MyClass, Constructor MyClass/MyClass, Field MyClass/myA, Field MyClass/myB, Constant MyClass/MY_MAX, " +
      "Method MyClass/myRun, Interface MyFace, Enum MyEnum, EnumMember MyEnum/MY_RED",
  ],
  "a.go": [
    "package a\ntype MyBox[T any] struct { myField T }\ntype MyFace interface{}\nfunc (b *MyBox) myRun() {}\n" +
      "func myFree() {}\nconst myMax = 1\nvar myOne, myTwo int",
    "Struct MyBox, Field MyBox/myField, Interface MyFace, Method MyBox/myRun, Function myFree, Constant myMax, " +
      "Variable myOne, Variable myTwo",
  ],
  "a.rs": [
    "trait MyTrait {}\nimpl Other { fn my_run() {} }\nmod inner { fn my_free() {} }",
    "Interface MyTrait, Method Other/my_run, Function inner/my_free",
  ],
  "a.cpp": [
    "namespace a::b { void myFree() {} }\nenum class MyEnum { myRed };\n#define myMax 1\n" +
      "typedef struct {\n  int myField;\n} MyPoint;\nconst char *myText;",
    "Function a::b/myFree, Enum MyEnum, EnumMember MyEnum/myRed, Constant myMax, Field MyPoint/myField, " +
      "Struct MyPoint, Variable myText",
  ],
  "a.py": ["def my_outer():\n    def my_inner(): pass", "Function my_outer, Function my_outer/my_inner"],
  "a.rb": ["module MyModule\nend", "Module MyModule"],
};

test("each symbol has its kind and its container", async () => {
  const files = Object.fromEntries(Object.entries(KINDS).map(([path, [text]]) => [path, text]));
  const capabilities = { workspace: { symbol: { symbolKind: { valueSet: Object.values(SymbolKind) } } } };
  const { server, disk } = await serveFiles(files, { initialize: { capabilities } });
  const symbols = await findSymbols(server, "my");
  for (const [path, [, expected]] of Object.entries(KINDS)) {
    const found = symbols
      .filter(({ location }) => location.uri === disk.uri(path))
      .map((symbol) => `${KIND_NAMES[symbol.kind]} ${qualify(symbol)}`);
    expect.soft(found.sort(), path).toEqual(expected.split(", ").sort());
  }
});

test("a client that lists no kinds gets only those that every client knows", async () => {
  const { server } = await serve({ "a.c": "struct my { int x; };\nenum { myRed };" });
  expect(await findSymbols(server, "my")).toMatchObject([
    { kind: SymbolKind.Class },
    { kind: SymbolKind.Constant },
  ]);
});

test("an answer is bounded, and keeps the best names", async () => {
  const define = (prefix) => Array.from({ length: 300 }, (_, at) => `def ${prefix}${at}(): pass`).join("\n");
  const { server } = await serve({
    "item.py": define("get_item_"),
    "items.py": define("item_"),
    "z/last.py": `${"# padding\n".repeat(500)}def item(): pass`,
  });
  const names = await findNames(server, "item");
  expect(names).toEqual(["item", ...Array.from({ length: LIMITS.symbols - 1 }, (_, at) => `item_${at}`)]);
});

test("unsaved text is searched in its file's place, and an untitled document too", async () => {
  const { server, disk } = await serve({ "a.py": "def saved_name(): pass" });
  const uris = [disk.uri("a.py"), "untitled:/new/b.py"];
  server.open(uris[0], "\n\ndef edited_name(): pass");
  server.open(uris[1], "def untitled_name(): pass");
  expect(await findSymbols(server, "name")).toMatchObject([
    { name: "edited_name", location: { uri: uris[0], range: { start: { line: 2 } } } },
    { name: "untitled_name", location: { uri: uris[1] } },
  ]);
  for (const uri of uris) server.close(uri);
  expect(await findNames(server, "name")).toEqual(["saved_name"]);
});

test("a confined folder hides what its links lead to, also before it is crawled again", async () => {
  const disk = tempFolder({ "private/a.py": "def key_outside(): pass", "work/b.py": "def key_own(): pass" });
  disk.link("work/link", disk.at("private"));
  const server = await startServer({ folders: [disk.at("work")] });
  await server.ready();
  expect(await findNames(server, "key")).toEqual(["key_own", "key_outside"]);
  server.configure({ confineLinks: true });
  expect(await findNames(server, "key")).toEqual(["key_own"]);
});

test("a request can be cancelled, and a bad one names its fault", async () => {
  const text = "def f(a): return a\n".repeat(20_000);
  const { server } = await serve(Object.fromEntries([..."abcdefgh"].map((name) => [`${name}.py`, text])));
  const request = findSymbols(server, "(");
  // The request has begun by the time that a later one is answered.
  await server.status();
  request.cancel();
  await expect(request).rejects.toMatchObject({ code: -32800 });
  await expect(findSymbols(server, 7)).rejects.toMatchObject({
    code: -32602,
    message: "params.query must be a string (got 7).",
  });
});
