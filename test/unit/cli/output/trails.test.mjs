import { expect, test } from "vitest";
import { formatResult } from "../../../../server/cli/output/results";
import { createStyle } from "../../../../server/cli/output/style";
import { formatText } from "../../../../server/cli/output/text";
import { hit, line } from "../../client/hits.mjs";

const RESULT = { hits: [hit("a", [line(0, "one", { symbols: ["<b>", "\x1b[2J"] })], { encoding: "utf8" })] };

test("a definition's name is text on a terminal", () => {
  const options = { getPath: ({ path }) => path, style: createStyle(false), grouped: true };
  expect([...formatText(RESULT, options)].join("")).toBe("a\n§ <b> › \\x1b[2J\n1:one\n");
});

test("a definition's name is text in HTML", () => {
  expect([...formatResult(RESULT, { html: true, htmlTag: "mark" }, [])]).toContain(
    '<div class="xun-symbols">&lt;b&gt; › \\x1b[2J</div>\n',
  );
});
