import { expect, test } from "vitest";
import { compileGlobs } from "../../../server/query/globs.ts";

test.each([
  [["*.ts"], ["a.ts", "x/.y/b.ts"], ["a.tsx", "a.TS"]],
  [[".ts", " *.md "], ["x/a.ts", "b.md"], ["a.js"]],
  [["src"], ["src/a", "x/src/y/a", "x/src"], ["srcs/a", "resrc/a"]],
  [["src/"], ["src/a", "x/src/a"], ["src"]],
  [["./src"], ["src/a"], ["x/src/a"]],
  [["/src/*"], ["src/a", "src/x/a"], ["x/src/a"]],
  [["src/lib"], ["src/lib/a"], ["x/src/lib/a"]],
  [["**/out/**"], ["out/a", "x/out/y/a"], ["x/out", "layout/a"]],
  [["a/**/b.c"], ["a/b.c", "a/x/y/b.c"], ["ab.c"]],
  [["{src,lib}/*.{c,h}"], ["src/a.c", "lib/b.h"], ["doc/a.c"]],
  [["{src/a,lib}", "{*.md,doc/**}"], ["src/a/x", "lib/y", "a.md", "doc/z"], ["src/b"]],
  [["[!a-c]?.txt"], ["d1.txt"], ["a1.txt"]],
  [["c++ (old)|@x"], ["c++ (old)|@x/a"], ["c old/a", "@x/a"]],
  [["é*"], ["e\u0301a"], ["ea"]],
  [["./", "."], ["a", "b/c"], []],
  [["", " "], [], ["a"]],
])("the globs %j tell paths apart", (globs, matching, others) => {
  expect([...matching, ...others].filter(compileGlobs(globs))).toEqual(matching);
});
