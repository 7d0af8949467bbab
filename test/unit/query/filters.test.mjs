import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatFacetFilter } from "../../../server/query/facets.ts";
import { compileFilter, FILTER_FIELDS } from "../../../server/query/filters.ts";
import { parseQuery } from "../../../server/query/parse.ts";
import { readDoc } from "../../support/docs.mjs";
import { copyOfProject } from "../../support/project-copy.mjs";

function passes(query, facts) {
  const file = { path: "a", repo: "r", size: 0, modified: 0, ...facts };
  return compileFilter(parseQuery(query, "query").root.filter)(file);
}

test.each([
  ["path:src", ["src/a", "lib/SRC/b", "resrc.c"], ["lib/a"]],
  ["path:/src/", ["src/a", "lib/src/b"], ["resrc/a"]],
  ["path:./src", ["src/a"], ["lib/src/b"]],
  ["path:src\\lib", ["src/lib/a"], ["src/a"]],
  ["path:文档", ["文檔/a"], ["文/档"]],
  ["path:café", ["CAFE\u0301/a"], ["caff/a"]],
  ["path:src/**", ["src/a", "Src/.b/c"], ["lib/src/a", "srcs/a", "src"]],
  ["path:src/*", ["src/a"], ["src/b/c"]],
  ["path:**/test/*.{js,ts}", ["test/a.js", "x/test/b.ts"], ["test/x/a.js", "test/a.jsx"]],
  ["path:*.md", ["a.md", "x/y/.b.MD"], ["a.mdx"]],
  ["path:*test*", ["x/tests/a.c"], ["x/a.c"]],
  ["path:app/(auth)/*.ts", ["app/(auth)/a.ts"], ["app/auth/a.ts"]],
  ["path:pages/[id]", ["pages/[id].tsx", "pages/i/x"], ["pages/id.tsx"]],
  ["name:util", ["x/Utils.ts"], ["util/a.ts"]],
  ["name:a?.[ch]", ["x/ab.c", "a文.h"], ["ab.c/x", "xab.c", "ab.o"]],
  ["ext:tar.gz", ["a.TAR.GZ"], ["a.gz", "tar.gz"]],
  ["ext:c", ["a.c"], ["a.cc", "a.c/b"]],
  ["lang:py", ["x/a.py", "a.pyi"], ["a.pl"]],
])("%s tells paths apart", (query, passing, failing) => {
  expect([...passing, ...failing].filter((path) => passes(query, { path }))).toEqual(passing);
});

test("a range includes both of its ends", () => {
  expect([9, 10, 20, 21].filter((size) => passes("size:10..20", { size }))).toEqual([10, 20]);
  const midnight = new Date(2026, 0, 2).getTime();
  expect(passes("modified:2026-01-01", { modified: midnight - 0.5 })).toBe(true);
  expect(passes("modified:2026-01-01", { modified: midnight })).toBe(false);
});

const name = fc.string({ unit: fc.constantFrom(...'ab文😀 .\\"“”「*?[]{}()!|+@,-^~:\n'), minLength: 1 });

test("a top folder's filter matches that folder and no other, whatever its name", () => {
  const property = fc.property(name, name, (folder, other) => {
    const filter = formatFacetFilter("folder", folder);
    expect(passes(filter, { path: `${folder}/x/y` })).toBe(true);
    expect(passes(filter, { path: folder })).toBe(false);
    expect(passes(filter, { path: `${folder}${other}/${folder}/y` })).toBe(false);
    expect(passes(filter, { path: `${other}/y` })).toBe(other === folder);
    expect(passes(formatFacetFilter("folder", ""), { path: folder })).toBe(folder !== "." && folder !== "..");
    expect(passes(formatFacetFilter("folder", ""), { path: `${folder}/y` })).toBe(false);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test("a repository's filter matches that repository and no other, whatever its name", () => {
  const property = fc.property(name, name, (repo, other) => {
    expect(passes(formatFacetFilter("repo", repo), { repo })).toBe(true);
    expect(passes(formatFacetFilter("repo", repo), { repo: repo + other })).toBe(false);
  });
  fc.assert(property, { seed: 4, numRuns: 1000 });
});

test("the manual shows every filter", () => {
  expect(FILTER_FIELDS.filter((field) => !readDoc("queries.md").includes(`\`${field}:`))).toEqual([]);
});

test("a new filter takes its declaration and nothing more", () => {
  const project = copyOfProject();
  const node = (...args) => spawnSync(process.execPath, args, { cwd: project.root, encoding: "utf8" });
  const declaration = `depth: declareFilter({
    parse: (text) => [{ depth: Number(text) }],
    compile: ({ depth }) => ({ path }) => path.split("/").length === depth,
    describe: ({ depth }) => "is " + depth,
  }),`;
  const name = "server/query/filters.ts";
  project.save(name, project.read(name).replace("const FILTERS = {", `$&${declaration}`));
  for (const path of ["a.txt", "b/b.txt", "c/c/c.txt"]) project.write(`files/${path}`, "needle");
  expect(node("scripts/build.mjs").status).toBe(0);

  const { stdout } = node(
    "dist/xun.mjs",
    "search",
    "--index-dir",
    "index",
    "--json",
    "--explain",
    "needle -depth:2",
    "files",
  );
  const { hits, interpretation } = JSON.parse(stdout);
  expect(hits.map(({ path }) => path)).toEqual(["a.txt", "c/c/c.txt"]);
  expect(interpretation).toBe('"needle" AND NOT depth is 2');
});
