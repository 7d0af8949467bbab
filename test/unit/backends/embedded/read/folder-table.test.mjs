import { expect, test } from "vitest";
import { FolderTable } from "../../../../../server/backends/embedded/read/folder-table";
import { toPathWords } from "../../../../../server/scoring/path-words";

const FOLDERS = ["src/JobHandlers/", "docs/驗證碼/api/", "ｃａｆé/"];

test.each([
  ["handler", ["src/JobHandlers/"]],
  ["验证", ["docs/驗證碼/api/"]],
  ["验证码API", ["docs/驗證碼/api/"]],
  ["cafe", ["ｃａｆé/"]],
  ["ｈａｎｄｌｅｒ", ["src/JobHandlers/"]],
  ["防火墙", []],
])("%s is in the folders %j", (term, expected) => {
  const table = new FolderTable(FOLDERS.map((folder) => `${folder}file`));
  const words = toPathWords(term);
  expect(table.anyHasWords(words)).toBe(expected.length > 0);
  expect(FOLDERS.filter((folder) => table.hasWords(table.findId(folder), words))).toEqual(expected);
});
