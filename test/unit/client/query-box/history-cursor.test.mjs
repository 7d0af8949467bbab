import { expect, test } from "vitest";
import { HistoryCursor } from "../../../../client/query-box/webview/history-cursor";

test("the cursor skips the current query, and stops at the oldest entry and at the draft", () => {
  const cursor = Object.assign(new HistoryCursor(), { queries: ["draft", "newer", "older"] });
  const shown = [1, 1, 1, -1, -1, -1].map((step) => cursor.move(step, "draft"));
  expect(shown).toEqual(["newer", "older", "older", "newer", "draft", "draft"]);
});
