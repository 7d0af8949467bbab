import { expect, test } from "vitest";
import { InputError } from "../../../../server/platform/errors.ts";
import { parseQuery } from "../../../../server/query/parse.ts";

const r = String.raw;

function findMatches(pattern, text) {
  const { source, flags } = parseQuery(pattern, "regex").root;
  return text.match(new RegExp(source, `${flags}g`)) ?? [];
}

test.each([
  [r`\p{Han}+`, "a汉字b", ["汉字"]],
  [r`\p{greek}\pL\PL\p{^Lu}`, "αb1c", ["αb1c"]],
  [r`\p{Script=Hiragana}\p{uppercase letter}`, "あA あa", ["あA"]],
  [r`\x{4e00}\u4e8c\u{1F600}\ud83d\ude00\x41`, "一二😀😀A", ["一二😀😀A"]],
  [r`a\-b\"\/\ \#\_`, 'a-b"/ #_', ['a-b"/ #_']],
  ["a{ b} c] {x}", "a{ b} c] {x}", ["a{ b} c] {x}"]],
  ["ba{,2}", "baaa", ["baa"]],
  [r`\Qa.(\E+`, "a.(( ab(", ["a.(("]],
  [r`(?P<n>a|b)(?P=n)\1\k<n>`, "aaaa abab", ["aaaa"]],
  ["(?>a++)b", "aab", ["aab"]],
  ["(?i)éa[b-c]", "ÉAC", ["ÉAC"]],
  ["(?i:a)b((?i)c)d", "AbCd ABCd AbCD", ["AbCd"]],
  ["(?i)[^a](?-i)b", "Ab xB xb", ["xb"]],
  ["(?x) a b  # comment", "ab", ["ab"]],
  ["(?U)a+", "aa", ["a", "a"]],
  ["[[:alpha:][:digit:]]+", "a1_é", ["a1"]],
  ["[[:punct:]]+", "a[`\\~", ["[`\\~"]],
  ["[[:^alpha:]]+", "a1\n2", ["1", "2"]],
  ["[]a]+", "a]b", ["a]"]],
  [r`[^[\]]+`, "[ab]", ["ab"]],
  [r`[\w-.]+`, "a-b.c!", ["a-b.c"]],
  ["[a-z&&[^aeiou]]+", "strand", ["str", "nd"]],
  [r`[\w--\d]+`, "ab1", ["ab"]],
  [r`[^\W\d]+`, "é_1 b", ["é_", "b"]],
  [r`[\W\d]+`, "a1 !\n?", ["1 !", "?"]],
  [r`\w+`, "naïve 变量", ["naïve", "变量"]],
  [r`\d+`, "４２ ٣", ["４２", "٣"]],
  [r`\bкот\b`, "кот котёл скот", ["кот"]],
  [r`\b(a|-)\b`, "a ba b-b -", ["a", "-"]],
  [r`\bx?-`, "a- -", ["-"]],
  [r`\Bé`, "é né", ["é"]],
  [r`\<div\>`, "<div> divide", ["<div>"]],
  ["a.b", "a\u2028b a\rb a😀b", ["a\u2028b", "a😀b"]],
  [r`^\w$`, "a\r\nb\rc\nd\u2028e", ["a", "b", "c"]],
  ["^$", "a\r\nb\r\n\r\nc", [""]],
  [r`a\r$`, "a\r\n", ["a\r"]],
  [r`\Aa\z`, "b\na\n", ["a"]],
  [r`\Aa\n`, "a\na\n", ["a\n"]],
  [r`a\s+b`, "a\nb a\u3000b", ["a\u3000b"]],
  [r`a[^x]b|a\Wb|a\Db|a[\x00-\x7f]b|a[[:space:]]b|a[^\n]b`, "a\nb a\rb", []],
  [r`a\nb`, "a\nb a\r\nb a\rb", ["a\nb", "a\r\nb", "a\rb"]],
  ["a\r\nb\nc", "a\nb\r\nc", ["a\nb\r\nc"]],
  [r`a\n\nb`, "a\r\nb", []],
  [r`a\r?\n\s*b`, "a\r\n\n b", ["a\r\n\n b"]],
  [r`a[\s\S]*?b`, "a\n\nb", ["a\n\nb"]],
  [r`a[\s\n]+b`, "a\r\n b", ["a\r\n b"]],
  ["(?s)a.b", "a\nb", ["a\nb"]],
  [r`\b(if|for)\b`, "if elif for_ for", ["if", "for"]],
  [r`\b(if|for)?-`, "a- -", ["-"]],
])("/%s/ finds in %j", (pattern, text, matches) => {
  expect(findMatches(pattern, text)).toEqual(matches);
});

test.each([
  ["a(", /unterminated group/],
  ["a)", /unmatched '\)'/],
  ["[a", /\[ is not closed/],
  ["*a", /nothing to repeat/],
  ["a{3,1}", /out of order/],
  ["[z-a]", /out of order/],
  ["a\\", /ends with a backslash/],
  [r`\y`, /\\y is an unknown/],
  [r`\x{110000}`, /beyond Unicode/],
  [r`\p{Klingon}`, /Klingon is not a Unicode property/],
  ["[[:nope:]]", /not a known class/],
  ["(?z)", /no known kind of group/],
  [r`\B`.repeat(1000), /too large/],
])("a bad pattern is refused with its cause (%#)", (pattern, cause) => {
  expect(() => parseQuery(pattern, "regex")).toThrow(InputError);
  expect(() => parseQuery(pattern, "regex")).toThrow(cause);
});
