import { expect, test } from "vitest";
import { parseQuery } from "../../../server/query/parse";
import { asksForCase } from "../../../server/query/smart-case";

const words = (text) => text.trim().split(/\s+/);

const CASES = {
  literal: { sensitive: ["Foo", "a OR b", "\\W", "É", "连接Pool"], folded: ["foo", "连接池", "1+1", ""] },
  query: {
    sensitive: ["a OR B", '"a B"', "Conf*", "Recieve~", "def:Cart", "a -B", "regex:A+", "NOT NULL"],
    folded: ["a OR b", "a AND b NOT c", "a path:README", "a size:[1KB TO 2MB]", "regex:\\Wa", "pinyin:sjk"],
  },
  regex: {
    sensitive: words(String.raw`aB [A-Z]a \x46 \u{46} \\W \QA\E \p{Lu}+ [[:upper:]] (?:A) (?<n>A)`),
    folded: words(
      String.raw`\Wa\S\D\B \Aa\z \p{Han} \p{Lu}a \pL \x6F \u{4E2D} (?P<Name>a)\k<Name> (?U)a+ \Qa\E`,
    ),
  },
};

test.for(Object.entries(CASES))("only a capital in the text of a %s asks for case", ([mode, cases]) => {
  const asking = [...cases.sensitive, ...cases.folded].filter((text) =>
    asksForCase(parseQuery(text, mode).root),
  );
  expect(asking).toEqual(cases.sensitive);
});
