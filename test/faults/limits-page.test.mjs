import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../../shared/limits";
import { PROJECT_ROOT } from "../support/binary.mjs";

test("the table in docs/limits.md states each limit", () => {
  const page = fs.readFileSync(path.join(PROJECT_ROOT, "docs/limits.md"), "utf8");
  const rows = /^\| What.*?\n\n/ms.exec(page)[0].trim().split("\n").slice(2);
  const stated = rows.map(
    (row) => /([\d,.]+)\D*$/.exec(row.split("|")[2].replace(/ UTF-16.*|, and.*/, ""))[1],
  );
  const limits = Object.values({ ...LIMITS, regexMilliseconds: LIMITS.regexMilliseconds / 1000 });
  expect(stated.sort()).toEqual(limits.map((limit) => limit.toLocaleString("en")).sort());
});
