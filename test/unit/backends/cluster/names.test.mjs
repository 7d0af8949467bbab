import { expect, test } from "vitest";
import {
  checkIndexName,
  checkRepoName,
  parseClusterUri,
  parseNodeUrls,
  toClusterUri,
} from "../../../../server/backends/cluster/names";
import { toRepoAlias } from "../../../../server/backends/cluster/schema";

test("a URL may list several nodes, each with a path", () => {
  expect(parseNodeUrls("https://a.test:9200/, http://b.test/search/")).toEqual([
    "https://a.test:9200",
    "http://b.test/search",
  ]);
});

test.each([
  "https://ann:hunter2@a.test",
  "https://ann:hunter2/x@a.test",
  "https://a.test,ann:hunter2@b.test",
  "https://a.test/?key=hunter2",
  "ftp://hunter2.test",
  "hunter2.test:9200",
  "",
])("the URL %j is refused, and not repeated", (url) => {
  expect(() => parseNodeUrls(url)).toThrow(/^The cluster's URL must(?!.*hunter2)/);
});

test.each(["", "*", "a,b", "_all", "-a", "Xun", "a/b", "..", "other:xun"])("%j is no index name", (name) => {
  expect(() => checkIndexName(name)).toThrow(/cluster index/);
});

test.each(["", "..", "org/app", "a\\b", "a\nb"])("%j is no repository name", (name) => {
  expect(() => checkRepoName(name)).toThrow(/repository name/);
});

test("repositories have aliases of their own, whatever their names, but for case", () => {
  const aliases = ["app", "app.", "app_", "应用", "文档", "*,x"].map((repo) => toRepoAlias("xun", repo));
  expect(new Set(aliases).size).toBe(aliases.length);
  for (const alias of aliases) expect(alias).toMatch(/^xun-[a-z0-9_]+-[0-9a-f]{12}$/);
  expect(toRepoAlias("xun", "App")).toBe(aliases[0]);
});

test.each([
  { repo: "My Lib", path: "文档 #1/a%20[b]?.txt" },
  { repo: "c:", path: "a\\b\nc" },
])("the URI of %j leads back to it", (file) => {
  expect(parseClusterUri(toClusterUri(file))).toEqual(file);
});
