import { expect, test } from "vitest";
import { searchAllPages } from "../../../../server/cli/commands/page";
import { LIMITS } from "../../../../shared/limits";

const total = 2 * LIMITS.pageFiles + 1;
const PAGES = [
  { hits: [{ path: "a" }], total, complete: false, notices: ["A shard failed.", "Matches were cut."] },
  { hits: [{ path: "b" }], total, complete: true, notices: ["Matches were cut."] },
  { hits: [{ path: "c" }], total, complete: true },
];
const searchPage = async ({ offset }) => PAGES[offset / LIMITS.pageFiles];

test("what an earlier page lacks is still reported after the last, once", async () => {
  expect(await searchAllPages(searchPage, { query: "x" }, () => true)).toEqual({
    hits: [{ path: "a" }, { path: "b" }, { path: "c" }],
    total,
    complete: false,
    notices: ["A shard failed.", "Matches were cut."],
  });
});

test("no further page is asked for once the reader has left", async () => {
  expect((await searchAllPages(searchPage, { query: "x" }, () => false)).hits).toEqual([{ path: "a" }]);
});
