// What a search tells a client that wants to replace.
import { expect, test } from "vitest";
import { computeChecksum } from "../../shared/edits";
import { LIMITS } from "../../shared/limits";
import { serveFiles } from "../support/fixtures.mjs";

test("each shown line has the matches that start on it, and a hit counts all of its file's", async () => {
  const { server } = await serveFiles({
    "a.txt": `  k=1 k=2\r\nk=\n3\n${"x ".repeat(400)}k=4\naaaa\n`,
    "b.txt": "k alone",
  });
  for (const [query, mode] of [
    [String.raw`(k)=\n?(\d)`, "regex"],
    [String.raw`regex:(k)=\n?(\d) ext:txt`, "query"],
  ]) {
    const search = async (options) => (await server.search(query, { mode, ...options })).hits[0];
    const all = await search({ lineMatches: true, matches: true });
    expect(all.lines.map(({ matches }) => matches.map(({ groups }) => groups.join()))).toEqual([
      ["k,1", "k,2"],
      ["k,3"],
      [],
      ["k,4"],
    ]);
    expect(all.lines.flatMap(({ matches }) => matches)).toEqual(all.matches);
    for (const { previewStart, preview, ranges } of all.lines)
      expect(previewStart + preview.ranges[0][0]).toBe(ranges[0][0]);
    expect(all.lines[0].previewStart).toBe(2);
    expect(all.lines[3].previewStart).toBeGreaterThan(100);
    for (const maxLines of [0, 1]) expect((await search({ lineMatches: true, maxLines })).matchCount).toBe(4);
  }
  const { hits } = await server.search("aa aaa", { lineMatches: true });
  expect(hits[0].matchCount).toBe((await server.request("xun/count", { query: "aa aaa" })).matches);
  expect(hits[0].lines[0].matches.map(({ text }) => text)).toEqual(["aaa"]);
});

test("a line that is chosen among many has its own matches, up to the limit", async () => {
  const { server } = await serveFiles({
    "a.txt": "xkey\nkey key\nxkey\n",
    "b.txt": `${"pin ".repeat(LIMITS.rangesPerLine + 5)}\npin`,
  });
  const [best] = (await server.search("key", { lineMatches: true, maxLines: 1 })).hits[0].lines;
  expect(best.matches.map(({ start }) => start)).toEqual([0, 4].map((character) => ({ line: 1, character })));
  const [long] = (await server.search("pin", { lineMatches: true })).hits;
  expect(long.lines.map(({ matches }) => matches.length)).toEqual([LIMITS.rangesPerLine, 1]);
  expect(long.matchCount).toBe(LIMITS.rangesPerLine + 6);
});

test("related hits, and searches that do not ask, have none of it", async () => {
  const { server } = await serveFiles({ "a.txt": "alpha beta", "b.txt": "alpha" });
  const asked = await server.search("alpha beta", { lineMatches: true, matches: true });
  const plain = await server.search("alpha");
  expect(asked.hits[1].kind).toBe("related");
  for (const value of [asked.hits[1], plain])
    expect(JSON.stringify(value)).not.toMatch(/matches|matchCount|checksum|previewStart|subject/);
});

test("the checksum is of the text without its byte-order mark, saved or not, whole or streamed", async () => {
  const { server, disk } = await serveFiles({ "a.txt": "\ufeff键 key\r\n", "b.txt": "key" });
  server.open(disk.uri("b.txt"), "unsaved key");
  const options = { matches: true, maxLines: 0, sort: "path" };
  const streamed = [];
  await server.stream("key", options, (hits) => streamed.push(...hits));
  for (const hits of [streamed, (await server.search("key", options)).hits])
    expect(hits.map(({ checksum }) => checksum)).toEqual(["键 key\n", "unsaved key"].map(computeChecksum));
});

test("the subject is the one thing that a query looks for", async () => {
  const { server } = await serveFiles({ "a.txt": "foo" });
  for (const [query, kind, text, mode] of [
    ["a OR b", "text", "a OR b", "literal"],
    ["a (b)", "regex", "a (b)", "regex"],
    ['regex:"a (b)" -c', "regex", "a (b)"],
    ["foo^2 ext:js,ts -bar -(x OR y) in:code sort:path", "text", "foo"],
    ["foo (ext:js OR name:x) foo", "text", "foo"],
    ["def:Cart.add()", "text", "add"],
    ["def:get*", "pattern", "get*"],
    ["heading:x", "text", "x"],
    ['"a   b" path:src', "phrase", "a b"],
    ["conf*", "pattern", "conf*"],
    ["recieve~", "pattern", "recieve"],
    ["pinyin:sjk", "pattern", "sjk"],
    ["foo bar"],
    ["foo OR bar"],
    ["foo OR ext:md"],
    ['"a b"~3'],
    ["ext:md -draft"],
    [""],
  ]) {
    for (const option of ["matches", "lineMatches"]) {
      const { subject } = await server.search(query, { mode, [option]: true, filters: ["-is:test"] });
      expect(subject, query).toEqual(kind && { kind, text });
    }
  }
});

test("a match says when it is a part of a snake_case name", async () => {
  const { server } = await serveFiles({
    "a.txt": "user max_user user_id _user user_ 用_user getUser 2_user",
  });
  const [{ matches }] = (await server.search("user", { matches: true })).hits;
  expect(matches.map(({ inSnakeCase }) => (inSnakeCase ? 1 : 0))).toEqual([0, 1, 1, 0, 0, 0, 0, 1]);
});
