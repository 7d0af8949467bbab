import { expect, test } from "vitest";
import { covers } from "../../../server/workspace/crawl/coverage";
import { crawlAll } from "../../../server/workspace/crawl/crawl";
import { DEFAULT_SETTINGS } from "../../../shared/settings";
import { tempFolder } from "../../support/fixtures.mjs";

async function crawl(root, settings) {
  const input = { stamps: new Map(), written: new Set(), signal: new AbortController().signal };
  const result = await crawlAll({ root, settings }, input);
  return { tree: result.tree, paths: result.changes().changed.map(({ path }) => path) };
}

const REPO = { ".git/HEAD": "" };

// prettier-ignore
const CASES = [
  [true, "excludes that match nothing", { path: "", own: { exclude: ["**/out"] } }],
  [true, "excludes of what is ignored anyway", { path: "", own: { exclude: ["**/out"] }, files: { ".ignore": "out", "out/a": "" } }],
  [false, "excludes that leave something out", { path: "", own: { exclude: ["**/out"] }, files: { "sub/out/a": "" } }],
  [true, "excludes that leave something out elsewhere", { own: { exclude: ["**/out"] }, files: { "out/a": "" } }],
  [false, "a client with more excludes", { path: "", wanted: { exclude: ["sub"] } }],
  [false, "the same excludes, which start at another root", { own: { exclude: ["a.txt"] }, wanted: { exclude: ["a.txt"] } }],
  [false, "another size limit", { wanted: { maxFileSizeMB: 1e-6 } }],
  [true, "a repository's ignore files", { files: { ...REPO, ".gitignore": "*.log", "sub/a.log": "" } }],
  [false, "ignore files outside a repository", { files: { ".gitignore": "*.log", "sub/a.log": "" } }],
  [true, "the same, where they match nothing", { files: { ".ignore": "*.log", "a.log": "" } }],
  [false, "a negation above a nested repository", { files: { ".ignore": "!*.txt", "sub/.git/HEAD": "", "sub/.gitignore": "*.txt" } }],
  [false, "an ignored folder", { files: { ...REPO, ".gitignore": "sub" } }],
  [true, "a link within the folder", { links: { "sub/b.txt": "a.txt" } }],
  [true, "a link into the folder", { links: { "b.txt": "sub/a.txt" } }],
  [false, "a link out of the folder", { files: { "b.txt": "" }, links: { "sub/b.txt": "../b.txt" } }],
  [false, "two links to an ignored file", { files: { "sub/.ignore": "a.txt" }, links: { "b.txt": "sub/a.txt", "sub/c.txt": "a.txt" } }],
  [true, "confinement, with no link out", { path: "", wanted: { confineLinks: true }, links: { "b.txt": "sub/a.txt" } }],
  [false, "confinement, with a link out", { path: "", wanted: { confineLinks: true }, links: { "b.txt": import.meta.filename } }],
];

test.each(CASES)("covered is %s for %s, as a crawl of its own confirms", async (isCovered, _, setup) => {
  const { path = "sub", own, wanted, files, links = {} } = setup;
  const disk = tempFolder({ "sub/a.txt": "text", ...files });
  for (const [name, target] of Object.entries(links)) disk.link(name, target);
  const settings = { ...DEFAULT_SETTINGS, ...wanted };
  const whole = await crawl(disk.root, { ...DEFAULT_SETTINGS, ...own });
  const alone = await crawl(disk.at(path), settings);
  const prefix = path && `${path}/`;
  const part = whole.paths.filter((each) => each.startsWith(prefix)).map((each) => each.slice(prefix.length));
  expect(covers(whole.tree, { path, settings })).toBe(isCovered);
  expect(part.join() === alone.paths.join()).toBe(isCovered);
});
