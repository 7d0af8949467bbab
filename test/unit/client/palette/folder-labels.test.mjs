import fc from "fast-check";
import { expect, test } from "vitest";
import { abbreviateFolders } from "../../../../client/palette/folder-labels";

const abbreviate = (folders) => [...abbreviateFolders(folders).values()];

test.each([
  [
    ["", "docs", "a/src/main/util"],
    ["", "docs", "…/util"],
  ],
  [
    ["a/src/main/java/util", "a/src/test/java/util"],
    ["…/main/…/util", "…/test/…/util"],
  ],
  [
    ["a/src/util", "b/src/util", "b/src/util"],
    ["a/…/util", "b/…/util"],
  ],
  [
    ["src/util", "a/src/util"],
    ["src/util", "a/…/util"],
  ],
  [
    ["a/b/c", "a/a/b/c"],
    ["a/b/c", "a/…/c"],
  ],
])("%j are shown as %j", (folders, labels) => {
  expect(abbreviate(folders)).toEqual(labels);
});

test("different folders never get the same label", () => {
  const folder = fc.array(fc.constantFrom("a", "b", "c"), { maxLength: 5 }).map((names) => names.join("/"));
  fc.assert(
    fc.property(fc.uniqueArray(folder), (folders) => {
      expect(new Set(abbreviate(folders)).size).toBe(folders.length);
    }),
    { numRuns: 2000 },
  );
});
