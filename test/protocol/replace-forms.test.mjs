// Replace, from the server's matches through the client's rules back to the file, for matches that are not plain text.
import fs from "node:fs";
import { expect, test } from "vitest";
import { createRewriter, previewReplacement } from "../../client/replace/match-text";
import { planFile, toEdits } from "../../client/replace/plan";
import { serveFiles } from "../support/fixtures.mjs";
import { listRefusals, sendEdits } from "../support/replace.mjs";

const notebook = (source) => `{"cells":[{"cell_type":"code","source":["${source}"]}],"nbformat":4}`;

/** The file's name, its text, the query, the replacement, and the text afterwards; none if the match is left. */
const ROWS = [
  ["a.properties", "k=\\u4f59\\u989d!", "余额", "结余 é\\", "k=\\u7ed3\\u4f59 \\u00e9\\\\!"],
  ["b.properties", "a\\ b=\\u4F59", "a b", "c=d e", "c\\=d\\ e=\\u4F59"],
  ["c.properties", "k=one t\\\n  wo", "two", "2"],
  ["a.json", '["\\u4F59\\u989D"]', "余额", '"😀"', '["\\"\\uD83D\\uDE00\\""]'],
  ["b.json", '["a \\"b\\""]', 'a "b"', '中 "c"', '["中 \\"c\\""]'],
  ["c.json", '["\\u4f59"]', "\\u4f59", "\\u7ed3", '["\\u7ed3"]'],
  ["a.rs", '"\\u{4f59}"', "余", "😀", '"\\u{1f600}"'],
  ["a.py", '"\\u4f59"', "余", "it's 结", '"it\\\'s \\u7ed3"'],
  ["b.py", '"\\u4f59"', "余", "😀"],
  ["c.py", '"\\U0001F600"', "😀", "余", '"\\U00004F59"'],
  ["a.html", "&#x4f59;&#x989d;", "余额", "<结>", "&lt;&#x7ed3;&gt;"],
  ["b.html", "&#20313;", "余", "结", "&#32467;"],
  ["c.html", "R&amp;D", "r&d", "研&发", "研&amp;发"],
  ["d.html", "&#x4f59;%E9%A2%9D", "余额", "结余"],
  ["a.md", "(d/%E4%BD%99/x.md)", "余/x", "结 a/y", "(d/%E7%BB%93%20a/y.md)"],
  ["b.md", "账户余\n额不足", "余额", "结余"],
  ["c.md", "辻\u{e0100}さん", "辻", "林", "林さん"],
  ["d.md", "余\u200b额", "余额", "结余", "结余"],
  ["a.ipynb", notebook("print(name)"), "name", '"a"\nb', notebook('print(\\"a\\"\\nb)')],
  ["b.ipynb", notebook('df[\\"k\\"]'), 'df["k"]', 'df["v"]', notebook('df[\\"v\\"]')],
  ["c.ipynb", notebook("x\\nfoo"), "nfoo", "bar"],
];

test("the new text is written in the form of the match, or the match is left", async () => {
  const { server, disk } = await serveFiles(Object.fromEntries(ROWS));
  for (const [name, before, query, replacement, after = before] of ROWS) {
    const { hits, subject } = await server.search(query, {
      mode: "literal",
      matches: true,
      files: [disk.uri(name)],
    });
    expect(hits[0].matches, name).toHaveLength(1);
    const rewriter = createRewriter(subject, { replacement, preserveCase: false });
    const files = toEdits([planFile(hits[0], rewriter)], () => true);
    expect(listRefusals(await sendEdits(server, files)), name).toEqual(after === before ? [] : [undefined]);
    expect(fs.readFileSync(disk.at(name), "utf8"), name).toBe(after);
  }
});

test("a row shows an escaped match and its replacement as they read, and a variant counts as another spelling", async () => {
  const { server } = await serveFiles({ "a.properties": "k=\\u8d26\\u6237\\u4f59\\u989d, \\u9918\\u984d" });
  const { hits, subject } = await server.search("余额", { lineMatches: true });
  const rewriter = createRewriter(subject, { replacement: "结余", preserveCase: false });
  const [line] = hits[0].lines;
  expect(previewReplacement(line, rewriter).text).toBe("k=账户余额→结余, 餘額→结余");
  expect(line.matches.map(rewriter.isSpelledAsQuery)).toEqual([true, false]);
});
