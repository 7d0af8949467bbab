import { expect, test } from "vitest";
import { compileGlobs } from "../../../server/query/globs.ts";
import { globsWithin, interpretGlob } from "../../../server/query/typed-globs.ts";

const raw = String.raw;

test.each([
  [raw`src\lib`, ["src/lib/a"], ["srclib/a", "x/src/lib/a"]],
  [raw`src\\lib`, ["src/lib/a"], ["src/a"]],
  [raw`\src`, ["src/a"], ["x/src/a"]],
  ["src\\", ["src/a", "x/src/a"], ["src"]],
  [raw`.vscode\*.json`, [".vscode/a.json"], ["x.vscode/a.json"]],
  [raw`src\.env`, ["src/.env"], ["src/env"]],
  [raw`docs\d1`, ["docs/d1"], ["docs01"]],
  [raw`src\[ab].c`, ["src/a.c"], ["src/c.c"]],
  [raw`src\{a,b}\*`, ["src/a/x", "src/b/x"], ["src/c/x"]],
  [raw`node_modules\@types`, ["node_modules/@types/a"], ["node_modules/a"]],
  [raw`a\*b`, ["a*b", "a/xb"], ["axb"]],
  [raw`**/\*.txt`, ["x/*.txt"], ["x/a.txt"]],
  [raw`my\ docs`, ["my docs/a"], ["my/a"]],
  [raw`{a\,b,c}`, ["a,b", "c"], ["a/x", "b"]],
  [raw`[a\-z]`, ["a", "-"], ["b"]],
  [raw`\{a,b\}`, ["{a,b}"], ["a"]],
])("%s tells paths apart", (glob, matching, others) => {
  expect([...matching, ...others].filter(compileGlobs(interpretGlob(glob)))).toEqual(matching);
});

test.each([
  [raw`C:\Work\商城`, raw`c:\work\商城\src\*.ts`, ["/src/*.ts"]],
  [raw`C:\Work\商城`, "/c:/Work/商城/src", ["/src"]],
  [raw`C:\Work\商城`, raw`\\?\C:\Work\商城\src`, ["/src"]],
  [raw`C:\Work\商城`, "C:", ["/**"]],
  [raw`C:\Work\商城`, raw`C:\**\test`, ["/**/test"]],
  [raw`C:\Work\商城`, raw`C:\Work\*\src`, ["/src"]],
  [raw`C:\Work\商城`, raw`..\商城\src`, ["/src"]],
  [raw`C:\Work\商城`, raw`D:\Work\商城`, []],
  [raw`C:\Work\商城`, raw`C:\Work\商城2`, []],
  [raw`C:\Work\商城`, "/Work/商城/src", []],
  [raw`C:\[old] (x86)\{a}`, raw`C:\[old] (x86)\{a}\src`, ["/src"]],
  ["C:\\", raw`c:\src`, ["/src"]],
  [raw`C:\Users\li\shop`, raw`~\shop\src`, ["/src"]],
  ["\\\\nas\\team\\", raw`\\NAS\team\src`, ["/src"]],
  ["\\\\nas\\team\\", "//nas/team/src", ["/src"]],
  ["\\\\nas\\team\\", raw`\\?\UNC\nas\team\src`, ["/src"]],
  [raw`\\nas\team\shop`, raw`..\shop\src`, ["/src"]],
  [raw`\\nas\team\shop`, raw`\\nas\other\shop`, []],
  ["/home/li/shop", "~/shop/src/", ["/src"]],
  ["/home/li/shop", "~/**/*.log", ["/**/*.log"]],
  ["/home/li/shop", "/home/li", ["/**"]],
  ["/home/li/shop", "/home/li/Shop", []],
  ["/home/li/shop", "/home/li/shop/a/../b", ["/b"]],
  ["/home/li/[x]", "/home/li/[x]/src", ["/src"]],
  ["/app", "/app/src", ["/src"]],
  ["/app", "/app/*.log", ["/*.log"]],
  ["/", "/etc/ssl", ["/etc/ssl"]],
])("in %s, %s is %j", (root, typed, globs) => {
  const home = root.startsWith("/") ? "/home/li" : raw`C:\Users\li`;
  expect(globsWithin({ root, realRoot: root }, typed, home)).toEqual(globs);
});

test("a folder that is a link is also found by its real path", () => {
  expect(globsWithin({ root: "/a/link", realRoot: "/b/real" }, "/b/real/src", "/")).toEqual(["/src"]);
});

test.each([
  ["/app", "/app"],
  ["/app", "/app/**"],
  ["/home/li/shop", "/home/"],
  ["/home/li/shop", "~"],
])("in %s, %s is a name within the folder unless bare names are taken", (root, typed) => {
  const folder = { root, realRoot: root };
  expect(globsWithin(folder, typed, "/home/li")).toEqual([]);
  expect(globsWithin(folder, typed, "/home/li", true)).toEqual(["/**"]);
});
