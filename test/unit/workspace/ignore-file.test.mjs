import fc from "fast-check";
import ignore from "ignore";
import { describe, expect, it } from "vitest";
import { compileIgnorePrefilter } from "../../../server/workspace/rules/ignore-file.ts";

describe("the ignore prefilter", () => {
  it("passes every path that a rule matches", () => {
    const stringFrom = (units, maxLength) =>
      fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength });
    const rule = stringFrom([..."aab./**?[]\\!# ", "**/", "/**", "[ab]", "[!a]", "[a/]"], 5);
    const path = fc
      .array(stringFrom([..."aaab.]# "], 2), { minLength: 1, maxLength: 3 })
      .map((names) => names.join("/"));
    const paths = fc.sample(path, { seed: 1, numRuns: 100 }).flatMap((name) => [name, `${name}/`]);
    let matches = 0;
    for (const line of fc.sample(rule, { seed: 2, numRuns: 3000 })) {
      const prefilter = compileIgnorePrefilter([line]);
      // Negations take each path's parents back in, so that only a match of the path itself counts.
      const atDepth = [[], ["!/*/"], ["!/*/", "!/*/*/"]].map((parents) =>
        ignore({ allowRelativePaths: true }).add([line, ...parents]),
      );
      const matched = paths.filter((name) =>
        atDepth[name.split("/").filter(Boolean).length - 1].ignores(name),
      );
      expect({ line, lost: matched.filter((name) => !prefilter.test(`/${name}`)) }).toEqual({
        line,
        lost: [],
      });
      matches += matched.length;
    }
    expect(matches).toBeGreaterThan(5000);
  });

  it("rejects ordinary source files", () => {
    const prefilter = compileIgnorePrefilter([
      "# c",
      "",
      ".*",
      "*.o",
      "*.tab.[ch]",
      "\\#*#",
      "/src",
      "dist/**",
      "!*.py[cod]",
      "!**/src/main/**/target/",
    ]);
    const paths = ["/src/main.c", "/lib/a.out.h", "/redist/a", "/app/src/main/A.java"];
    expect(paths.filter((path) => prefilter.test(path))).toEqual([]);
  });

  it("rejects every path when a file has only comments", () => {
    expect(compileIgnorePrefilter(["# *.[oa]", ""]).test("/a.o")).toBe(false);
  });
});
