import { expect, test } from "vitest";
import { resolveIndexPath } from "../../../../../server/backends/embedded/store/location";
import { tempFolder } from "../../../../support/fixtures.mjs";

test("a folder has one index however its path is spelled, even before it exists, and shares it with no other", () => {
  const disk = tempFolder({ "real/a.txt": "" });
  disk.link("link", "real");
  const indexPath = (path) => resolveIndexPath("/cache", `${disk.root}/${path}`);
  for (const spelling of ["real/", "link", "real/../real"])
    expect(indexPath(spelling)).toBe(indexPath("real"));
  expect(indexPath("link/later")).toBe(indexPath("real/later"));
  expect(indexPath("real/later")).not.toBe(indexPath("real"));
});
