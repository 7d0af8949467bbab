import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../server/platform/errors.ts";
import { describeQuery } from "../../../server/query/describe.ts";
import { addFilters, parseQuery } from "../../../server/query/parse.ts";
import { collectPositiveTerms } from "../../../server/query/syntax.ts";
import { LIMITS } from "../../../shared/limits.ts";

const NOW = new Date(2026, 5, 15, 12).getTime();
const parse = (text, mode = "query") => parseQuery(text, mode, NOW);
const read = (text) => describeQuery(parse(text));

const SYNTAX = [
  ["a b", '"a" AND "b"'],
  ["a\u3000AND\tb", '"a" AND "b"'],
  ["a OR b c", '"a" OR ("b" AND "c")'],
  ["(a OR b) c", '("a" OR "b") AND "c"'],
  ["( a OR b )(c OR d)", '("a" OR "b") AND ("c" OR "d")'],
  ["((a OR b) c) OR d", '(("a" OR "b") AND "c") OR "d"'],
  ["(a b) OR (c -d)", '("a" AND "b") OR ("c" AND NOT "d")'],
  ["(f(x) OR g(y))", '"f(x)" OR "g(y)"'],
  ["((int)x OR y)", '"(int)x" OR "y"'],
  ["(foo( OR bar)", '"foo(" OR "bar"'],
  ['("a b" OR "c)")', 'phrase "a b" OR phrase "c)"'],
  ["（公司 OR 购物）中心", '("公司" OR "购物") AND "中心"'],
  ["a -b", '"a" AND NOT "b"'],
  ["-b a", 'NOT "b" AND "a"'],
  ["a AND NOT b", '"a" AND NOT "b"'],
  ["a -f(x)", '"a" AND NOT "f(x)"'],
  ['a -"b c"', '"a" AND NOT phrase "b c"'],
  ["a -(b OR c)", '"a" AND NOT ("b" OR "c")'],
  ["a NOT (b c)", '"a" AND NOT ("b" AND "c")'],
  ["a OR OR b", '"a" OR ("OR" AND "b")'],
  ['a "OR" b', '"a" AND phrase "OR" AND "b"'],
  ["ext:md -draft", 'ext is "md" AND NOT "draft"'],
  ["NOT draft ext:md", 'NOT "draft" AND ext is "md"'],
  ["-webkit-box ext:css", '"-webkit-box" AND ext is "css"'],
  ["-path:src", 'NOT path contains "src"'],
  ['"a  b"~5^2', 'phrase "a b" within 5 words ×2'],
  ['"a b"~', 'phrase "a b"'],
  ["“a b” ”c d“ 「设定」", 'phrase "a b" AND phrase "c d" AND phrase "设定"'],
  ["「知足，常乐。」是谁说的", '"「知足，常乐。」是谁说的"'],
  ["“数据库”配置", 'phrase "数据库" AND "配置"'],
  ['"他说“好”了"', 'phrase "他说“好”了"'],
  [String.raw`"say \"hi\""`, String.raw`phrase "say \"hi\""`],
  ['"C:\\my dir\\"', String.raw`phrase "C:\\my dir\\"`],
  ["conf* *Service get*Name", 'wildcard "conf*" AND wildcard "*Service" AND wildcard "get*Name"'],
  ["数*库 btn-*", 'wildcard "数*库" AND wildcard "btn-*"'],
  ["recieve~ recieve~2^3", '"recieve" within 1 edit AND "recieve" within 2 edits ×3'],
  ["a^3 b^0.5", '"a" ×3 AND "b" ×0.5'],
  ["(a^2 OR b)^3", '"a" ×6 OR "b" ×3'],
  ['regex:a.+b regex:"a b+"^2', "regex /a.+b/ AND regex /a b+/ ×2"],
  [String.raw`(regex:(a|b) OR regex:c\))`, String.raw`regex /(a|b)/ OR regex /c\)/`],
  ["pinyin:Xi'an pinyin:lǜsè", 'pinyin "xian" AND pinyin "lvse"'],
  ['pinyin:"shu4 ju4"', 'pinyin "shuju"'],
  ['path:src/** name:"my file"', 'path matches "src/**" AND name contains "my file"'],
  ["path:app/(auth)", 'path contains "app/(auth)"'],
  ["path:(auth)", 'path contains "(auth)"'],
  ["ext：.MD lang:c++ repo:Web", 'ext is "md" AND lang is "cpp" AND repo is "web"'],
  ["ext:*.{ts,js}", 'ext is "ts" OR ext is "js"'],
  ["a lang:(py OR golang)", '"a" AND (lang is "python" OR lang is "go")'],
  ['heading:"a b" heading:c*', 'phrase "a b" in a heading AND wildcard "c*" in a heading'],
  ["heading:(a OR regex:b+) c", '("a" in a heading OR regex /b+/ in a heading) AND "c"'],
  ["a same:line b sort:-size", '"a" AND "b", on one line, sorted by size, descending'],
  ["size:[1kb TO 2kb] a", 'size from 1024 bytes up to 2048 bytes AND "a"'],
  ["modified:yesterday", "modified from 2026-06-14 00:00:00 up to 2026-06-14 23:59:59"],
  ["def:Widget^2 -def：x", 'definition of "Widget" ×2 AND NOT definition of "x"'],
  ['def:"a b" def:recieve~2', 'definition of "a b" AND definition of "recieve" within 2 edits'],
  ["def:(a OR b*) c", '(definition of "a" OR definition of "b*") AND "c"'],
  ["a -b in:comment", '"a" in comments AND NOT "b" in comments'],
  ["in：Code a in:string", '"a" in code or strings'],
  ["a -in:comment,string", '"a" outside comments and strings'],
  ["a NOT in:comment in:code", '"a" in code but outside comments'],
  ["a in:(comment OR string)", '"a" in comments or strings'],
  ["a (in:comment OR in:string)", '"a" in comments or strings'],
  ["a in:comment OR in:string", '"a" in comments or strings'],
  ["a -(in:comment OR in:string)", '"a" outside comments and strings'],
  ["a OR b in:comment", '"a" in comments OR "b" in comments'],
  ["a in:comment OR b in:string", '"a" in comments OR "b" in strings'],
  ["a NOT (b in:comment)", '"a" AND NOT "b" in comments'],
  ["-webkit-box in:string", '"-webkit-box" in strings'],
  ["in:string -webkit-box", '"-webkit-box" in strings'],
  ["ext:py -a in:code", 'ext is "py" AND NOT "a" in code'],
  ["in:code ext:md", '"in:code" AND ext is "md"'],
  ["a is:test -is:Vendored", '"a" AND is a test AND NOT is vendored'],
  ["a is：doc,generated", '"a" AND (is documentation OR is generated)'],
  ["a -is:(test OR doc)", '"a" AND NOT (is a test OR is documentation)'],
  ["is:test lang:go", 'is a test AND lang is "go"'],
  ["is:test -is:doc", '"is:test" AND NOT "is:doc"'],
  ["a -is:open in:foo^2", '"a" AND NOT "is:open" AND "in:foo" ×2'],
  ["is:(open OR closed)", '"is:(open" OR "closed)"'],
  [" \u3000", "nothing"],
];

const TEXT = [
  ...[
    "def:",
    "def: x",
    "def::x",
    'def:"na',
    "-def:x",
    "undef:x",
    "a in:",
    "a in:com",
    "a is:open",
    'a in:"b c"',
  ],
  ...[
    "in:code",
    "-in:code",
    "is:test",
    "-is:test",
    "in:code is:test",
    "NOT in:code",
    "a in:code,b",
    "a is:tests",
  ],
  ...["std::vector", "regex::Regex", "path::join", "http://x/y?a=b&c=*", "todo:fix", "Name:x", "C:\\Users"],
  ...[
    "a --force",
    "p ->next",
    "a - b",
    "a -= 1",
    "i--",
    "-webkit-box",
    "-a -b",
    "return -EINVAL;",
    "f(a, -1)",
  ],
  ...["a*b", "2*1024", "a * b", "char**", "**kwargs", "(void*)", "/* x */", "*.ts", "java.util.*", "*p++"],
  ...["foo(", "f(x)", "(a)", "(a b)", "if (a && b) {", "(x, -1)", "()", ")(", "(a", "b)"],
  ...["C++", "what?", "~/x", "~", "1~2", "HEAD~3", "a.txt~", "你好～", "2^32", "(a+b)^2", "a^", "a^0", "^2"],
  ...['say("hi', '"abc', 'a"b c"', '"key":', '""', '("a b")', '-"a"', "it's"],
  ...["a OR", "OR a", "OR", "a AND", "a NOT", "NOT NULL", "a or b", "-"],
  ...["path:", "name: x", "name:=x", 'path:"my fo', "heading:", "regex:", "pinyin:", "ext:.", "lang:pyth"],
  ...[
    "size:>",
    "size:[1kb TO",
    "size:..",
    "modified:<7",
    "modified:2026-0",
    "modified:yes",
    "sort:pa",
    "same:",
  ],
];

const DAY = 86_400_000;
const local = (...parts) => new Date(parts[0], parts[1] - 1, ...parts.slice(2)).getTime();
const RANGES = [
  ["size:0", 0, 0],
  ["size:>10kb", 10_241, Infinity],
  ["size:》=1.5M", 1.5 * 2 ** 20, Infinity],
  ["size:<1GiB", -Infinity, 2 ** 30 - 1],
  ["size:1k..2k", 1024, 2048],
  ["size:..2k", -Infinity, 2048],
  ["size:{10 TO *]", 11, Infinity],
  ["modified:<7d", NOW - 7 * DAY + 1, Infinity],
  ["modified:>1y", -Infinity, NOW - 365 * DAY - 1],
  ["modified:2周", NOW - 14 * DAY, Infinity],
  ["modified:1d..7d", NOW - 7 * DAY, NOW - DAY],
  ["modified:today", local(2026, 6, 15), local(2026, 6, 16) - 1],
  ["modified:2026", local(2026, 1, 1), local(2027, 1, 1) - 1],
  ["modified:2024年2月", local(2024, 2, 1), local(2024, 3, 1) - 1],
  ["modified:2024年2月29日", local(2024, 2, 29), local(2024, 3, 1) - 1],
  ["modified:>2026/1/31", local(2026, 2, 1), Infinity],
  ["modified:<=20260131", -Infinity, local(2026, 2, 1) - 1],
  ["modified:2026-01-01..2026-03-31", local(2026, 1, 1), local(2026, 4, 1) - 1],
  ["modified:[2026-01-01T08:30 TO yesterday]", local(2026, 1, 1, 8, 30), local(2026, 6, 15) - 1],
  ["modified:>=2026-01-01T08:30:00+08:00", Date.UTC(2026, 0, 1, 0, 30), Infinity],
];

const nested = (depth) => `${"(a OR ".repeat(depth)}b${")".repeat(depth)}`;
const REFUSED = [
  ["modified:2026-13-45", /2026-13-45 is not a date/],
  ["modified:2026-02-30", /2026-02-30/],
  ["modified:2026-13-01..", /2026-13-01/],
  ["modified:2026-03..2026-01", /ends before it starts/],
  ["size:big", /size:big is not a size/],
  ["lang:klingon", /lang:klingon/],
  ["sort:colour", /sort:colour.*modified/],
  ["same:page", /line, section/],
  ["pinyin:数据", /not pinyin/],
  ["regex:a(", /a\(.*unterminated group/],
  ["path:*a*a*a*a*a*a*a*a*b", /too many stars/],
  ["x".repeat(LIMITS.queryLength + 1), /too long/],
  ["x ".repeat(LIMITS.queryTerms + 1), /too many terms/],
  [nested(LIMITS.queryNesting + 1), /nested too deeply/],
];

describe("a query", () => {
  test.each(SYNTAX)("%s is read as %s", (query, reading) => expect(read(query)).toBe(reading));

  test.each(TEXT)("%s is only text", (query) => {
    const words = query.split(" ").map((word) => JSON.stringify(word));
    expect(read(query)).toBe(words.join(" AND "));
  });

  test.each(RANGES)("%s is a range", (query, min, max) => {
    expect(parse(query).root.filter).toEqual({ field: query.split(":")[0], min, max });
  });

  test.each(REFUSED)("that cannot be run is refused with its cause (%#)", (query, message) => {
    expect(() => parse(query)).toThrow(InputError);
    expect(() => parse(query)).toThrow(message);
  });

  test("may go right up to each limit", () => {
    expect(parse(`${"x OR ".repeat(LIMITS.queryTerms - 1)}x`).root.children).toHaveLength(LIMITS.queryTerms);
    expect(parse(nested(LIMITS.queryNesting)).root.children).toHaveLength(LIMITS.queryNesting + 1);
    expect(parse("(".repeat(LIMITS.queryLength)).root.kind).toBe("text");
  });

  test("knows where the text of each term that it looks for stands", () => {
    const query = '(one^2 OR heading:"two 2"~3) -no three~ f*r';
    const texts = collectPositiveTerms(parse(query).root).map(({ at }) => query.slice(...at));
    expect(texts).toEqual(["one", "two 2", "three", "f*r"]);
  });

  test.each([
    ["def:Cart.add", [["Cart"], ["add"]]],
    ["def:a::Cart#add()", [["a"], ["Cart"], ["add"]]],
    ["def:Cart.#secret", [["Cart"], ["#secret"]]],
    ["def:购物车。添加", [["购物车"], ["添加"]]],
    [
      "def:*Cart->get*",
      [
        ["", "Cart"],
        ["get", ""],
      ],
    ],
    ["def:Cart::", [["Cart"], ["", ""]]],
    ["def:Vec<T>::push(", [["Vec"], ["push"]]],
    ["def:operator<=>", [["operator<=>"]]],
    ["def:operator()", [["operator()"]]],
    ['def:"operator*"', [["operator*"]]],
  ])("%s has the parts %j", (query, parts) => {
    expect(parse(query).root).toMatchObject({ parts, literal: query });
  });

  test.each([
    ["a b", "literal", ["in:comment", "in:string"], '"a b" in comments or strings'],
    ["a+", "regex", ["-in:comment", "-is:test"], "regex /a+/ outside comments AND NOT is a test"],
    ["a in:code", "query", ["in:string is:doc"], '"a" in code or strings AND is documentation'],
    ["in:code", "query", ["is:open"], '"in:code" AND "is:open"'],
    ["", "query", ["is:test"], "nothing"],
  ])("%j in %s mode takes the filters %j", (query, mode, filters, reading) => {
    expect(describeQuery(addFilters(parse(query, mode), filters))).toBe(reading);
  });

  test("is one term, spaces and all, in literal and regex mode", () => {
    expect(parse(' a OR "b" ', "literal").root).toMatchObject({ kind: "text", text: ' a OR "b" ' });
    expect(parse("a -b", "regex").root).toMatchObject({ kind: "regex", text: "a -b" });
    expect(parse("", "literal")).toEqual({});
  });
});

describe("the parser", () => {
  const parsesOrRefuses = (text, mode) => {
    try {
      const query = parse(text, mode);
      expect(describeQuery(query)).not.toMatch(/undefined|NaN/);
      for (const term of query.root ? collectPositiveTerms(query.root) : []) {
        expect(text.slice(...term.at)).not.toBe("");
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };

  test("reads or refuses any string", () => {
    const fields = "path name ext lang repo size modified def in is heading regex pinyin same sort".split(
      " ",
    );
    const fragment = fc.oneof(
      fc.constantFrom(...'()[]{}"“”\\-*~^:.,|?<>/+$ （）abdnp019中\n\ud800'),
      fc.constantFrom(
        " ",
        " OR ",
        " AND ",
        " NOT ",
        " TO ",
        "..",
        "line",
        "code",
        "test",
        "2026-",
        "(?",
        "[:",
        "&&",
      ),
      fc.constantFrom(...fields.map((field) => ` ${field}:`)),
      fc.string({ unit: "binary", maxLength: 2 }),
    );
    const text = fc.string({ unit: fragment, maxLength: 14, size: "max" });
    fc.assert(fc.property(text, fc.constantFrom("query", "query", "regex"), parsesOrRefuses), {
      seed: 1,
      numRuns: 20_000,
    });
  });

  test("reads or refuses each prefix of a valid query", () => {
    const valid = fc.constantFrom(...[...SYNTAX, ...RANGES].map(([query]) => query));
    const parts = fc.array(valid, { minLength: 1, maxLength: 3 });
    const property = fc.property(parts, fc.constantFrom(" ", " OR ", " -"), (queries, joint) => {
      const query = queries.join(joint);
      for (let end = 0; end <= query.length; end++) parsesOrRefuses(query.slice(0, end), "query");
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });

  test.each([
    "size:[1kb TO 2mb]",
    "size:>=1.5mib",
    "modified:<2weeks",
    "modified:>=2026-01-31T08:30:00+08:00",
    "modified:2026年01月05日..yesterday",
    "lang:typescript,python sort:-modified same:section",
    '(a OR heading:"b c"~2) path:src/{a,b}/[xy]*.ts',
  ])("shows no error while %s is being typed", (query) => {
    for (let end = 0; end <= query.length; end++) expect(() => parse(query.slice(0, end))).not.toThrow();
  });
});
