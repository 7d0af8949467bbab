import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { loadCandidate } from "../../server/backends/backend";
import { compileFilter } from "../../server/query/filters";
import { foldedForms } from "../../server/text/fold";
import { drain, everyCandidate, NEVER, newTeam, select, Team } from "./support/team.mjs";

const text = (text, more) => ({ kind: "text", text, ...more });
/** For each of the syllables, it and the 587 after it that have its initial. */
const byInitials = (firsts) => ({
  kind: "han",
  choices: Array.from(firsts, (first) =>
    String.fromCharCode(...Array.from({ length: 588 }, (_, at) => first.charCodeAt(0) + at)),
  ),
});
const sortedPaths = (files) => files.map(({ path }) => path).sort();

describe("on random text", () => {
  const ALPHABET = [
    ...'abAB_1 \n.=>"\\*^é\u0301İßǅ\x1c\x7f\u00a0\ufffd數数据库かが\u3099カ검ᄀ\u1161😀𠮷Ａ™',
  ];
  const texts = fc.sample(
    fc.string({ unit: fc.constantFrom(...ALPHABET), minLength: 1, maxLength: 60, size: "max" }),
    {
      seed: 7,
      numRuns: 80,
    },
  );
  const team = new Team();
  const backend = team.backend();
  beforeAll(() => team.push(Object.fromEntries(texts.map((content, i) => [`${i}.txt`, content]))));
  afterAll(() => team.dispose());

  const piece = fc
    .tuple(fc.constantFrom(...texts), fc.nat(59), fc.integer({ min: 1, max: 7 }))
    .map(([whole, at, length]) => {
      const characters = [...whole];
      return text(
        characters
          .slice(at % characters.length)
          .slice(0, length)
          .join(""),
      );
    });
  const { indexQuery } = fc.letrec((tie) => ({
    indexQuery: fc.oneof(
      { maxDepth: 3 },
      { arbitrary: piece, weight: 4 },
      fc.record({
        kind: fc.constantFrom("and", "or"),
        children: fc.array(tie("indexQuery"), { minLength: 1, maxLength: 3 }),
      }),
      fc.record({ kind: fc.constant("not"), child: tie("indexQuery") }),
    ),
  }));
  const meets = (content, indexQuery) => {
    if (indexQuery.kind === "not") return !meets(content, indexQuery.child);
    if (indexQuery.children)
      return indexQuery.children[indexQuery.kind === "and" ? "every" : "some"]((child) =>
        meets(content, child),
      );
    return foldedForms(content).some((form) =>
      foldedForms(indexQuery.text).some((wanted) => form.includes(wanted)),
    );
  };

  test("every file that matches an index query is proposed, and no other where the cluster is certain", async () => {
    let certain = 0;
    const property = fc.asyncProperty(indexQuery, async (indexQuery) => {
      const candidates = await select(backend, {
        indexQuery,
        ranking: [{ indexQuery, weight: 1, label: "" }],
      });
      const found = await drain(candidates);
      const wanted = texts.flatMap((content, i) => (meets(content, indexQuery) ? [`${i}.txt`] : [])).sort();
      expect(sortedPaths(found)).toEqual(candidates.certain ? wanted : expect.arrayContaining(wanted));
      for (const file of found) expect((await loadCandidate(file)).text).toBe(texts[parseInt(file.path)]);
      certain += candidates.certain;
    });
    await fc.assert(property, { seed: 7, numRuns: 200 });
    expect(certain).toBeGreaterThan(20);
  });
});

describe("on chosen files", () => {
  const FILES = {
    "src/Main.test.ts": "getUserName(x) => receive(copies)",
    "src/深 层/[id].tsx": `${"ab".repeat(5000)}needle${"cd".repeat(5000)}`,
    "docs/src/guide.md": "连接数据库 user names",
    "near.txt": "nee eed edl dle, username 비밀번호",
    empty: "",
  };
  const [MAIN, DEEP, GUIDE, NEAR] = Object.keys(FILES);
  const team = new Team();
  const backend = team.backend();
  beforeAll(() => team.push(FILES, { repo: "App" }));
  afterAll(() => team.dispose());
  const proposed = async (indexQuery, more) =>
    sortedPaths(await everyCandidate(backend, { indexQuery, ...more }));

  test.each([
    ["the middle of a very long token, and not its grams apart", text("needle"), [DEEP]],
    ["a text longer than a phrase of grams may be", text(`${"ab".repeat(4000)}needle`), [DEEP]],
    ["tokens in their order", text("Name(x) =>"), [MAIN]],
    ["tokens in another order", text("copies(x"), []],
    ["tokens cut short", text("e(c"), [MAIN]],
    ["punctuation alone", text("=>"), [MAIN]],
    ["a whole word", text("user", { startsWord: true, endsWord: true }), [GUIDE]],
    ["the start of a word", text("user", { startsWord: true }), [GUIDE, NEAR]],
    ["a typo", { kind: "typo", text: "recieve", edits: 1 }, [MAIN]],
    ["a typo in a part of an identifier", { kind: "typo", text: "usre", edits: 1 }, [GUIDE, MAIN]],
    ["a stem", { kind: "stem", word: "copied" }, [MAIN]],
    ["the stem of a part", { kind: "stem", word: "naming" }, [GUIDE, MAIN]],
    ["choices of Han", { kind: "han", choices: ["书數", "句据", "哭库"] }, [GUIDE]],
    ["choices of Han in another order", { kind: "han", choices: ["句据", "书数"] }, []],
    ["choices in too many ranges", { kind: "han", choices: ["书數一三五七九百千万", "句据"] }, [GUIDE]],
    ["Hangul initials", byInitials("바마바하"), [NEAR]],
    ["Hangul initials in another order", byInitials("바마하바"), []],
  ])("%s", async (_, indexQuery, paths) => expect(await proposed(indexQuery)).toEqual(paths));

  test.each([
    ...["src", "/src/", "./src", "SRC/m", "深 层", "c", "d]"].map((pattern) => ({
      field: "path",
      pattern,
      isGlob: false,
    })),
    ...["src/**", "**/src/*.md", "*.{ts,md}", "[id].tsx", "\\[id\\].*", "./s?c/**", "src/深 层/**"].map(
      (pattern) => ({
        field: "path",
        pattern,
        isGlob: true,
      }),
    ),
    { field: "name", pattern: "main", isGlob: false },
    { field: "name", pattern: "src", isGlob: false },
    { field: "name", pattern: "*.test.*", isGlob: true },
    { field: "ext", value: "test.ts" },
    { field: "lang", value: "markdown" },
    { field: "repo", value: "app" },
    { field: "size", min: 0.5, max: 100 },
    { field: "modified", min: -Infinity, max: 1000 },
    { field: "modified", min: 1000, max: Infinity },
  ])("the filter %j and its negation give what they give locally", async (filter) => {
    const all = await everyCandidate(backend, { indexQuery: { kind: "everything" } });
    const passes = compileFilter(filter);
    const indexQuery = { kind: "filter", filter };
    expect(await proposed(indexQuery)).toEqual(sortedPaths(all.filter(passes)));
    expect(await proposed({ kind: "not", child: indexQuery })).toEqual(
      sortedPaths(all.filter((file) => !passes(file))),
    );
  });

  const words = (count) => Array.from({ length: count }, (_, i) => text(`absent${i} word${i}`));
  const nested = (depth) =>
    depth === 0
      ? text("needle")
      : { kind: depth % 2 ? "or" : "and", children: [text(depth % 2 ? "zz" : "ab"), nested(depth - 1)] };
  test.each([
    ["more choices than an engine has clauses", { kind: "or", children: [...words(3000), text("needle")] }],
    ["more demands than an engine has clauses", { kind: "and", children: Array(3000).fill(text("needle")) }],
    ["deeper than an engine nests", nested(64)],
  ])("an index query with %s is loosened", async (_, indexQuery) => {
    const ranking = words(300).map((indexQuery) => ({
      indexQuery,
      weight: 1,
      name: indexQuery.text,
      label: "",
    }));
    expect(await proposed(indexQuery, { ranking, byName: indexQuery })).toContain(DEEP);
  });

  test("a file is proposed for its name", async () => {
    const ranking = [{ indexQuery: text("guide"), weight: 1, name: "guide", label: "" }];
    expect(await proposed(text("guide"), { ranking, byName: { kind: "everything" } })).toEqual([GUIDE]);
  });

  test("candidates have facet counts", async () => {
    const facets = await (await select(backend, { indexQuery: text("user") })).countFacets();
    expect(Object.fromEntries(facets.folder)).toEqual({ "": 1, src: 1, docs: 1 });
    expect(Object.fromEntries(facets.repo)).toEqual({ App: 3 });
    expect(Object.fromEntries(facets.age)).toEqual({ day: 3 });
    expect(facets.language.get("markdown")).toBe(1);
  });

  test("words come as the files spell them, with their counts", async () => {
    const wordsLike = (pattern) => backend.words(pattern, 5, NEVER);
    expect(await wordsLike({ kind: "prefix", text: "getu" })).toEqual([
      { word: "getUserName", docFrequency: 1 },
    ]);
    expect(await wordsLike({ kind: "typo", text: "recieve", edits: 1 })).toEqual([
      { word: "receive", docFrequency: 1 },
    ]);
    expect(await wordsLike({ kind: "han", choices: ["书数", "句据"] })).toEqual([
      { word: "数据", docFrequency: 1 },
    ]);
    expect(await backend.frequencies(["user", "nowhere"], NEVER)).toEqual({
      docCount: 5,
      docFrequencies: [1, 0],
    });
  });
});

test("paging goes past 10,000 files in order, and neither repeats nor drops one", async () => {
  const team = newTeam();
  const paths = Array.from({ length: 10_300 }, (_, i) => `${i % 7}/${i}.txt`);
  const files = Object.fromEntries(paths.map((path, i) => [path, "needle ".repeat(1 + (i % 3))]));
  await team.push(files, { shards: 2 });
  const indexQuery = text("needle");
  const candidates = await select(team.backend(), {
    indexQuery,
    ranking: [{ indexQuery, weight: 1, label: "" }],
  });
  const found = await drain(candidates);
  expect(candidates.count).toBe(paths.length);
  expect(sortedPaths(found)).toEqual(paths.toSorted());
  const inOrder = found.toSorted((a, b) => b.score - a.score || (a.path < b.path ? -1 : 1));
  expect(found.map(({ path }) => path)).toEqual(inOrder.map(({ path }) => path));
  expect(await team.push(files)).toMatchObject({ sent: 0, unchanged: paths.length, deleted: 0 });
}, 180_000);

test("a push between two pages drops no file", async () => {
  const team = newTeam();
  const indexQuery = text("needle");
  const files = Object.fromEntries(Array.from({ length: 150 }, (_, i) => [`${i}.txt`, "needle"]));
  await team.push(files);
  const candidates = await select(team.backend(), {
    indexQuery,
    ranking: [{ indexQuery, weight: 1, label: "" }],
  });
  const first = await candidates.next(10);
  // Files without the word make it rarer, which raises every score.
  await team.push({ "a.txt": "hay", "b.txt": "hay" }, { repo: "other" });
  expect(sortedPaths([...first, ...(await drain(candidates))])).toEqual(Object.keys(files).sort());
});
