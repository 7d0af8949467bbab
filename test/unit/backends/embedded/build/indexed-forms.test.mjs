import { expect, test } from "vitest";
import { foldForIndex, listIndexedForms } from "../../../../../server/backends/embedded/build/indexed-forms";
import { CodeUnits } from "../../../../../server/kernels/code-units";

test("a long text is folded in pieces, and the lines that match in a second way come after them all", () => {
  const filler = "plain ASCII\n".repeat(4000) + "資料庫\n".repeat(8000);
  const text = `Cafe\u0301\nXun™\n${filler}5㎏\nか\u3099\n${filler}end`;
  const forms = [...listIndexedForms(CodeUnits.fromString(text))];
  const pieces = forms.filter(({ isRepeat }) => !isRepeat);
  expect(pieces.length).toBeGreaterThan(4);
  expect(pieces.map((piece) => piece.text).join("")).toBe(foldForIndex(text));
  expect(forms.slice(pieces.length).map((form) => form.text)).toEqual([
    "Cafe\u0301",
    "か\u3099",
    "Xun tm \n5 kg ",
  ]);
});
