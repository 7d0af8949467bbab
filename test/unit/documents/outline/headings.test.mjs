import { describe, expect, test } from "vitest";
import { findHeadings } from "../../../../server/documents/outline/headings";

const CASES = {
  markdown: [
    ["ATX", "# One\ntext\n  ### 安装 ###\n## C#", ["1 One", "3 安装", "2 C#"]],
    ["links and badges", "# Xun [![CI](a.svg)](b) [API](c) a[0]", ["1 Xun API a[0]"]],
    ["not ATX", "#tag\n####### seven\n    # code\n#\n# #", []],
    ["setext", "One\n===\n\nTwo\nlines\n--\n", ["1 One", "2 Two lines"]],
    ["rules and tables", "a\n\n---\n- item\nmore\n---\n> quote\n---\n| a |\n---\n\n***\n---", []],
    ["fences", "```sh\n# no\n~~~\n# no\n```\n# yes\n~~~~\n~~~\n# no", ["1 yes"]],
    ["a fence in a list", "- ```\n  # no\n  ```\n# yes", ["1 yes"]],
    ["inline code is no fence", "```a``` b\n# yes", ["1 yes"]],
    ["YAML front matter", "---\ntitle: x\n# no\n---\n# yes", ["1 yes"]],
    ["TOML front matter", "+++\n# no\n+++\n# yes", ["1 yes"]],
    ["front matter that never ends", "---\n# yes", ["1 yes"]],
    ["comments", "<!--\n# no\n-->\n<!-- x -->\n# yes\n<pre>\n# no\n</PRE>\n# too", ["1 yes", "1 too"]],
  ],
  restructuredtext: [
    ["levels by first use", "===\nTop\n===\n\nA\n=\nB\n-\n\nC\n=", ["1 Top", "2 A", "3 B", "2 C"]],
    ["an inset title", "=======\n  Top\n=======", ["1 Top"]],
    ["Han", "内存屏障\n========", ["1 内存屏障"]],
    ["after a label", ".. _a:\nTitle\n~~~~~", ["1 Title"]],
    [
      "no titles",
      "a\n\n----\n\nExample\n::\n\n  code\n  ====\n\none\ntwo\n===\n\n=== ===\na   b\n=== ===",
      [],
    ],
  ],
  asciidoc: [
    ["one line", "= Doc\n\n== 安装 ==\n=no\n\n## Also", ["1 Doc", "2 安装", "2 Also"]],
    ["two lines", "NAME\n----\ntext\n\n[[id]]\nMore\n~~~~", ["2 NAME", "3 More"]],
    ["blocks", "[source]\n----\n= no\n----\n////\n= no\n////\n```sh\n# no\n```\n== yes", ["2 yes"]],
  ],
  html: [
    [
      "tags and entities",
      '<H1 title="a>b">A &amp;\n<b>B</b>&#x5899;<br>C</H1><h2>&lt;i&gt;</h2>',
      ["1 A & B墙 C", "2 <i>"],
    ],
    [
      "hidden",
      '<!-- <h1>no</h1> --><script>"<h1>no</h1>"</script><header>no</header><h3>yes</h3>',
      ["3 yes"],
    ],
    ["closed wrongly", "<h1>a<h2>b</h3><h4><img></h4>", ["1 a", "2 b"]],
  ],
  python: [["a comment", "# no", []]],
  constructor: [["a name on Object.prototype", "# no", []]],
};

describe.each(Object.keys(CASES))("%s", (language) => {
  test.each(CASES[language])("%s, with any line ends", (_, text, expected) => {
    for (const lineEnd of ["\n", "\r\n", "\r"]) {
      const headings = findHeadings(text.replaceAll("\n", lineEnd), language);
      expect(headings.map(({ level, title }) => `${level} ${title}`)).toEqual(expected);
    }
  });
});

test.each([
  ["markdown", "x\n", "##  ", "Title", " ##\n"],
  ["markdown", "x\n\n", " ", "Title", "\n---"],
  ["restructuredtext", "x\n\n", "=======\n ", "Title", "\n======="],
  ["asciidoc", "x\n\n", "== ", "Title", "\n"],
  ["html", "x", "<h1 id=a> ", "<b>Title</b>", " </h1>"],
])("%s gives the offsets of the title and of its section", (language, before, markup, title, after) => {
  const start = before.length + markup.length;
  expect(findHeadings(before + markup + title + after, language)).toMatchObject([
    { sectionStart: before.length, start, end: start + title.length },
  ]);
});

// At this size, quadratic work would outlast the test's time limit.
test.each(["`", " ", "# ", "- ", "=", "<h1 ", '<h1 "', "<!--", "<", "<script>", "![](", "a\n"])(
  "%j repeated is read to its end",
  (piece) => {
    const junk = `${piece.repeat(400_000)}x`;
    const titled = {
      markdown: "# T\n",
      asciidoc: "= T\n",
      restructuredtext: "T\n=\n",
      html: "<h1>T</h1><h2>",
    };
    for (const [language, title] of Object.entries(titled)) {
      expect(findHeadings(`${title}${junk}</h2>`, language)[0].title).toBe("T");
    }
  },
);
