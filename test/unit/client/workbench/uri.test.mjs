import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { getComparisonKey } from "../../../../client/workbench/uri";

test.each([
  ["linux", "/w/c++/a.cc", "file:///w/c%2B%2B/a.cc"],
  ["linux", "/w/@types/a.d.ts", "file:///w/%40types/a.d.ts"],
  ["linux", "/w/app/(auth)/[id]/a=b,c.ts", "file:///w/app/%28auth%29/%5Bid%5D/a%3Db%2Cc.ts"],
  ["linux", "/w/文档/100%.md", "file:///w/%E6%96%87%E6%A1%A3/100%25.md"],
  ["linux", "/w/docs/", "file:///w/docs"],
  ["win32", "C:\\Work\\a.ts", "file:///c%3A/work/A.ts"],
  ["win32", "\\\\Host\\Share\\a.ts", "file://host/Share/a.ts"],
  ["darwin", "/w/か\u3099.md", "file:///W/%E3%81%8C.md"],
])("on %s, Node's URI for %s is the editor's %s", (platform, file, editors) => {
  const nodes = pathToFileURL(file, { windows: platform === "win32" });
  expect(getComparisonKey(nodes.href, platform)).toBe(getComparisonKey(editors, platform));
});

test.each([
  ["linux", "file:///w/A.ts", "file:///w/a.ts"],
  ["linux", "file:///w/%2541.ts", "file:///w/%41.ts"],
  ["win32", "xun-cluster:/repo/A.ts", "xun-cluster:/repo/a.ts"],
])("on %s, %s is not %s", (platform, one, other) => {
  expect(getComparisonKey(one, platform)).not.toBe(getComparisonKey(other, platform));
});
