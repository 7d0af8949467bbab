import { expect, test } from "vitest";
import { findKindByWeight } from "../../../server/scoring/file-weight";

// Clusters keep what earlier releases stored, so these numbers must go on meaning what they did.
test.each([
  [1, "authored"],
  [0.4, "generated"],
  [0.25, "minified"],
  [0.5, "vendored"],
])("a stored weight of %d is that of a file that is %s", (weight, kind) => {
  expect([weight, Math.fround(weight)].map(findKindByWeight)).toEqual([kind, kind]);
});
