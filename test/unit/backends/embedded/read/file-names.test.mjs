import { expect, test } from "vitest";
import {
  foldFileNames,
  matchFileNames,
  signFileNames,
} from "../../../../../server/backends/embedded/read/file-names.ts";

const PATHS = ["src/UserService.java", "文档/驗證碼.md", "Café.txt", "a"];
const signatures = signFileNames(foldFileNames(PATHS), PATHS.length);

/** The paths that the kernel would go on to scan for the text. */
function listPassing(text) {
  const kernel = { writePattern: () => 0, exports: { matchFileNames: (_, signature) => signature } };
  const wanted = matchFileNames(kernel, text, 0);
  return PATHS.filter((_, docId) => (signatures[docId] & wanted) === wanted);
}

test("a name's signature lets every part of it pass, however it is written", () => {
  for (const path of PATHS) {
    const name = path.split("/").at(-1);
    for (let start = 0; start < name.length; start++) {
      for (let end = start + 1; end <= name.length; end++)
        expect(listPassing(name.slice(start, end).toUpperCase())).toContain(path);
    }
  }
});

test("signatures rule out other names", () => {
  expect(listPassing("userservice")).toEqual([PATHS[0]]);
  expect(listPassing("验证码")).toEqual([PATHS[1]]);
});
