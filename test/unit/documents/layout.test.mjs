import { expect, test } from "vitest";
import { Layout } from "../../../server/documents/extraction/layout";

test("an offset has the location that starts last at or before it", () => {
  const [first, second, sheet] = [
    { sheet: "预算", cell: "A1" },
    { sheet: "预算", cell: "AB12" },
    { sheet: "Q2" },
  ];
  const locations = [first, second, sheet, {}].map((location, at) => ({ start: 2 + 2 * at, location }));
  const layout = new Layout(Layout.create("xlsx", { locations }).bytes);
  expect([1, 2, 3, 4, 5, 6, 8].map((offset) => layout.locate(offset))).toEqual([
    ...[undefined, first, first, second, second, sheet, undefined],
  ]);
});
