// `SearchParams.files`.
import { expect, test } from "vitest";
import { serveFiles, slowFiles, startServer, tempFolder } from "../support/fixtures.mjs";
import { manyFiles } from "../support/scratch.mjs";

const count = (server, query, options) => server.request("xun/count", { query, ...options });

test("only the named files are searched, counted and faceted, in every mode", async () => {
  const { server, disk } = await serveFiles({ ...manyFiles(600, () => "needle needle"), "other.md": "hay" });
  const files = ["d1/1.txt", "d2/2.txt", "other.md"].map(disk.uri);
  for (const mode of ["query", "literal", "regex"]) {
    expect(await server.exactPaths("needle", { files, mode })).toEqual(["d1/1.txt", "d2/2.txt"]);
    expect(await count(server, "needle", { files, mode })).toEqual({
      files: 2,
      lines: 2,
      matches: 4,
      complete: true,
    });
  }
  const page = await server.search("needle", { files, limit: 1, facets: true });
  expect(page).toMatchObject({ total: 2, totalIsExact: true, facets: { language: [{ count: 2 }] } });
  expect(await server.exactPaths("needle", { files, exclude: ["d1"] })).toEqual(["d2/2.txt"]);
  expect(await server.exactPaths("needle", { files, within: disk.uri("d1") })).toEqual(["d1/1.txt"]);
  expect((await server.search("needle hay", { files })).hits).toHaveLength(3);

  const many = Object.keys(manyFiles(550, () => "")).map(disk.uri);
  expect(await server.search("needle", { files: many })).toMatchObject({ total: 550, totalIsExact: true });
});

test("an empty list finds nothing, and suggests nothing", async () => {
  const { server } = await serveFiles({ "a.txt": "needle" });
  const nothing = { hits: [], total: 0, totalIsExact: true, complete: true };
  expect(await server.search("needle", { files: [] })).toMatchObject(nothing);
  expect((await server.search("neadle", { files: [] })).suggestion).toBeUndefined();
  expect((await server.search("neadle")).suggestion).toBe("needle");
});

test("any spelling of a URI names the file, once", async () => {
  const { server, disk } = await serveFiles({ "c++/文 档.txt": "needle", "b.txt": "needle" });
  const uri = disk.uri("c++/文 档.txt");
  const spellings = [uri.replaceAll("+", "%2B"), decodeURI(uri), uri.replace("c++", "x/../c++")];
  for (const files of [...spellings.map((spelling) => [spelling]), spellings])
    expect((await server.search("needle", { files })).hits).toMatchObject([{ uri }]);
});

test("a named file is searched though a rule leaves it out, and no other search sees it", async () => {
  const { server, disk } = await serveFiles(
    {
      ".gitignore": "*.log",
      "a.log": "needle",
      "b.log": "needle",
      "out/c.txt": Buffer.from("needle \xd6\xd0\xce\xc4", "latin1"),
      "d.txt": "needle",
    },
    { settings: { exclude: ["out"], encodings: { "out/**": "gbk" } } },
  );
  const files = ["a.log", "out/c.txt", "d.txt"].map(disk.uri);
  expect(await server.exactPaths("needle", { files })).toEqual(["a.log", "d.txt", "out/c.txt"]);
  expect((await server.search("中文", { files })).hits).toMatchObject([{ encoding: "gbk" }]);
  const [first, second, plain] = await Promise.all([
    server.exactPaths("needle", { files: [disk.uri("a.log")] }),
    server.exactPaths("needle", { files: [disk.uri("b.log")] }),
    server.exactPaths("needle"),
  ]);
  expect([first, second, plain]).toEqual([["a.log"], ["b.log"], ["d.txt"]]);
  expect((await server.status()).files).toBe(2);
});

test("the very next search sees what was written to a named file, indexed or not", async () => {
  const { server, disk } = await serveFiles(
    { ".gitignore": "*.log", "a.log": "word0", "b.txt": "word0" },
    { settings: { watch: "poll", pollSeconds: 3600 } },
  );
  const names = ["a.log", "b.txt", "new.txt"];
  const files = names.map(disk.uri);
  for (let round = 1; round < 10; round++) {
    for (const name of names) disk.write(name, `word${round}`);
    expect(await server.exactPaths(`word${round}`, { files })).toEqual(names);
    expect(await server.exactPaths("word", { files })).toEqual(names);
    expect(await server.search(`word${round - 1}`, { files, limit: 0 })).toMatchObject({ total: 0 });
  }
});

test("a named file's unsaved text counts, even if a rule leaves the file out", async () => {
  const { server, disk } = await serveFiles({ ".gitignore": "*.log", "a.log": "saved", "b.txt": "saved" });
  const files = ["a.log", "b.txt"].map(disk.uri);
  for (const text of ["draft", "second"]) {
    for (const uri of files) server.open(uri, text);
    expect(await server.exactPaths(text, { files })).toEqual(["a.log", "b.txt"]);
    expect(await server.exactPaths("saved", { files })).toEqual([]);
    expect(await server.exactPaths(text)).toEqual(["b.txt"]);
  }
  for (const uri of files) server.close(uri);
  expect(await server.exactPaths("saved", { files })).toEqual(["a.log", "b.txt"]);
});

test("files outside the workspace get one notice; missing and binary files and folders get none", async () => {
  const { server, disk } = await serveFiles({
    ".gitignore": "*.bin",
    "sub/a.txt": "needle",
    "b.txt": "needle",
    "gone.txt": "needle",
    "c.bin": Buffer.from("\0\x01\x02\0\0\0needle\0\0\xff\0", "latin1"),
  });
  disk.remove("gone.txt");
  const files = ["b.txt", "gone.txt", "never.txt", "sub", "", "c.bin"].map(disk.uri);
  const result = await server.search("needle", { files, limit: 0 });
  expect(result).toMatchObject({ total: 1, complete: true });
  expect(result.notices).toBeUndefined();

  const outside = tempFolder({ "x.txt": "needle" });
  expect(await server.search("needle", { files: [...files, outside.uri("x.txt")] })).toMatchObject({
    hits: [{ path: "b.txt" }],
    notices: [`${outside.at("x.txt")} is not in a workspace folder, so it was not searched.`],
  });
  const others = [outside.uri("x.txt"), "git:/a.txt", "xun-cluster:/lib/a.txt"];
  expect(await count(server, "needle", { files: others })).toMatchObject({
    files: 0,
    notices: [expect.stringMatching(/^3 files are not in a workspace folder/)],
  });
});

test("in Restricted Mode a named link is not followed out of its folder", async () => {
  const outside = tempFolder({ "secret.txt": "needle" });
  const disk = tempFolder({ ".gitignore": "ignored*" });
  disk.link("link.txt", outside.at("secret.txt"));
  disk.link("ignored", outside.root);
  const files = ["link.txt", "ignored/secret.txt"].map(disk.uri);
  const server = await startServer({ folders: [disk.root] });
  await server.ready();
  expect(await server.exactPaths("needle", { files: [files[0]] })).toEqual(["link.txt"]);
  expect(await server.exactPaths("needle", { files: [files[1]] })).toEqual(["ignored/secret.txt"]);
  server.configure({ confineLinks: true });
  expect(await server.search("needle", { files, limit: 0 })).toMatchObject({ total: 0 });
  expect((await server.search("needle", { files })).hits).toEqual([]);
});

test("a path names a file of one folder only", async () => {
  const disk = tempFolder({ "one/a.txt": "needle", "two/a.txt": "needle" });
  const server = await startServer({ folders: [disk.at("one"), disk.at("two")] });
  await server.ready();
  expect(await server.search("needle", { files: [disk.uri("two/a.txt")] })).toMatchObject({
    total: 1,
    hits: [{ repo: "two" }],
  });
});

test("the answer is complete before the index is", async () => {
  const disk = tempFolder(slowFiles());
  const server = await startServer({ folders: [disk.root] });
  const files = ["d9/9.txt", "d0/0.txt"].map(disk.uri);
  const [named, all] = await Promise.all([server.search("needle", { files }), server.search("needle")]);
  expect(all.complete).toBe(false);
  expect(named).toMatchObject({ total: 2, complete: true });
});
