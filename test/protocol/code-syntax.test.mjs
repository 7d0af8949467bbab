import { afterAll, expect, test } from "vitest";
import { CODE_SYNTAX_CASES } from "../support/cases/code-syntax.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { createCaseRunner } from "../support/run-case.mjs";
import { manyFiles } from "../support/scratch.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of CODE_SYNTAX_CASES) test(spec.name, () => runCase(spec));

test("unsaved text has its own definitions, regions and kind", () =>
  runCase({
    files: { "a.ts": "class Widget {}\n" },
    steps: [
      ({ disk, server }) => server.open(disk.uri("a.ts"), "// @generated class Widget {}\nclass Gadget {}\n"),
      { query: "def:Widget", exact: [] },
      { query: "def:Gadget is:generated", exact: ["a.ts"] },
      { query: "Widget in:comment", exact: ["a.ts"] },
      ({ disk, server }) => server.close(disk.uri("a.ts")),
      { query: "def:Widget -is:generated", exact: ["a.ts"] },
      { query: "Widget in:comment", exact: [] },
    ],
  }));

test("a replace is given only the matches in the region, with their groups", async () => {
  const { server } = await serveFiles({ "a.ts": 'say("hello you", hello); // hello there\n' });
  const options = { mode: "regex", matches: true, filters: ["in:string"] };
  const { hits } = await server.search("hello (.+)", options);
  expect(hits[0].matches).toMatchObject([{ text: 'hello you"', groups: ['you"'] }]);
});

test("a total with in: never counts a file unread as if it were certain", async () => {
  const { server } = await serveFiles({ ...manyFiles(300, () => "retry"), "retry.py": "# retry\n" });
  const result = await server.search("retry in:comment", { limit: 1 });
  expect(result.hits.map(({ path }) => path)).toEqual(["retry.py"]);
  expect(result.total === 1 || !result.totalIsExact).toBe(true);
});
