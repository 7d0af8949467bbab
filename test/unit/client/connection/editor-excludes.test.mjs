import { expect, test } from "vitest";
import { listExcludedGlobs } from "../../../../client/connection/editor-excludes";

test.each([
  ["both settings add up", { a: true }, { b: true }, ["a", "b"]],
  ["search.exclude can take back what files.exclude hides", { a: true }, { a: false }, []],
  ["a rule on siblings is not applied", { "**/*.js": { when: "$(basename).ts" } }, {}, []],
  ["an empty glob excludes nothing", { " ": true }, undefined, []],
])("%s", (_, files, search, globs) => {
  expect(listExcludedGlobs(files, search)).toEqual(globs);
});
