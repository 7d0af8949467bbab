import { expect, test } from "vitest";
import { unquotePreview } from "../../../shared/notebook-lines";
import { formatPreview } from "../../../shared/hit-lines";

test.each([
  [String.raw`"  df[\"price\"] \\n\n",`, {}, String.raw`  df["price"] \n`],
  [String.raw`"\u5355 price"`, {}, "单 price"],
  [String.raw`"source": "price\r\n"`, {}, "price"],
  [String.raw`ource":["a\n","b = price\n","c`, { cutBefore: true, cutAfter: true }, "b = price"],
  [String.raw`long price\n",`, { cutBefore: true }, "…long price"],
  [String.raw`"{"price": "a\b"}\n",`, { decoded: true }, String.raw`{"price": "a\b"}`],
  ['"price": [', {}, '"price": ['],
  ['"count": price,', {}, '"count": price,'],
])("%s is shown as its cell shows it", (text, flags, expected) => {
  const start = text.indexOf("price");
  const shown = unquotePreview({ text, ranges: [[start, start + 5]], ...flags });
  expect([formatPreview(shown), shown.text.slice(...shown.ranges[0])]).toEqual([expected, "price"]);
});
