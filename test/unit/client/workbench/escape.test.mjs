import { expect, test } from "vitest";
import { escapeIcons, escapeLinks } from "../../../../client/workbench/escape";

test.each([
  ["$(pwd) and $(sync~spin)", "\\$(pwd) and \\$(sync~spin)"],
  ["$(ls -l) $() $x", "$(ls -l) $() $x"],
])("only what the editor would draw as an icon is escaped: %s", (text, escaped) => {
  expect(escapeIcons(text)).toBe(escaped);
});

test("a link is broken by a character that does not show", () => {
  expect(escapeLinks("[x](command:a) [y](https://b)")).toBe("[x]\u2060(command:a) [y]\u2060(https://b)");
});
