import { describe, expect, test } from "vitest";
import { makeEpub, makeOdp, makeOds, makeOdt } from "../../../../support/documents.mjs";
import { read, readParagraphs } from "./reading.mjs";

const paragraph = (content) => `<text:p>${content}</text:p>`;

describe("odt", () => {
  test.each([
    ["spans are one word", "连<text:span>接</text:span><text:bookmark/>池", ["连接池"]],
    ["white space", 'a\n  b<text:s text:c="2"/>c<text:tab/>d<text:line-break/>e', ["a b  c\td\ne"]],
    [
      "a note",
      `连接<text:note><text:note-citation>1</text:note-citation><text:note-body>${paragraph("脚注")}</text:note-body></text:note>池`,
      ["连接池", "脚注"],
    ],
    [
      "a comment",
      `连接<office:annotation><creator>作者</creator>${paragraph("批注")}</office:annotation>池`,
      ["连接池", "批注"],
    ],
    [
      "a text box",
      `连接<draw:frame><draw:text-box>${paragraph("框")}</draw:text-box><desc>说明</desc></draw:frame>池`,
      ["连接池", "框"],
    ],
    [
      "ruby",
      "<text:ruby><text:ruby-base>検</text:ruby-base><text:ruby-text>けん</text:ruby-text></text:ruby>索",
      ["検索", "けん"],
    ],
  ])("%s", async (_, content, expected) => {
    expect(await readParagraphs("odt", makeOdt([{ xml: paragraph(content) }]))).toEqual(expected);
  });

  test("headers, headings, tables and charts, and no deleted text", async () => {
    const blocks = [
      {
        xml: `<text:tracked-changes><text:deletion>${paragraph("已删")}</text:deletion></text:tracked-changes>`,
      },
      { heading: "概述", level: 2 },
      {
        xml: `<table:table><table:table-row><table:table-cell>${paragraph("格")}</table:table-cell></table:table-row></table:table>`,
      },
      { xml: paragraph('<draw:frame><draw:object href="./Object 1"/></draw:frame>') },
    ];
    const masterPage = `<style:header>${paragraph("页眉")}</style:header><style:footer style:display="false">${paragraph("隐藏")}</style:footer>`;
    const parts = { "Object 1/content.xml": `<chart>${paragraph("销量")}</chart>` };
    expect(await read("odt", makeOdt(blocks, { masterPage, parts }))).toMatchObject({
      paragraphs: ["页眉", "概述", "格", "销量"],
      headings: ["2: 概述"],
    });
  });
});

describe("ods", () => {
  const cells = (count, content = "") =>
    `<table:table-cell table:number-columns-repeated="${count}">${content}</table:table-cell>`;
  const rows = (count, content) => ({
    xml: `<table:table-row table:number-rows-repeated="${count}">${content}</table:table-row>`,
  });

  test("repeated rows and cells keep their addresses, and empty ones cost nothing", async () => {
    const comment = `<office:annotation>${paragraph("批注")}</office:annotation>`;
    const sheet = [
      rows(5, cells(16384)),
      rows(2, `<table:covered-table-cell/>${cells(25)}${cells(2, paragraph("是"))}`),
      [{ xml: cells(1, comment + paragraph("上") + paragraph("下")) }],
      rows(2 ** 40, cells(16384, paragraph(""))),
    ];
    expect((await read("ods", makeOds({ 甲: sheet, 乙: [["首"]] }))).located).toEqual([
      ...["甲: 甲", "甲!AA6: 是", "甲!AB6: 是", "甲!AA7: 是", "甲!AB7: 是", "甲!A8: 上\n下", "甲!A8: 批注"],
      ...["乙: 乙", "乙!A1: 首"],
    ]);
  });

  test("repeated text counts against the cap", async () => {
    const file = makeOds({ S: [rows(2 ** 20, cells(16384, paragraph("x")))] });
    await expect(read("ods", file, 10_240)).rejects.toThrow("over the limit of 10 KB");
  });
});

test("odp gives each slide's title first, then its text and notes", async () => {
  const file = makeOdp([{ title: "概述", texts: ["正文"], notes: "讲稿" }, {}, { texts: ["结束"] }]);
  expect(await read("odp", file)).toMatchObject({
    located: ["1: 概述", "1: 正文", "1: 讲稿", "3: 结束"],
    headings: ["1: 概述"],
  });
});

describe("epub", () => {
  test("chapters come in the spine's order, with their headings", async () => {
    const file = makeEpub(["<h1>第一<b>章</b></h1><p>甲</p>", "<h2>Part<br/>two</h2>乙"]);
    expect(await read("epub", file)).toMatchObject({
      paragraphs: ["第一章", "甲", "Part two", "乙"],
      headings: ["1: 第一章", "2: Part two"],
    });
  });

  test.each([
    ["ruby", "<p><ruby>検<rp>(</rp><rt>けん</rt><rp>)</rp></ruby>索</p>", ["検索", "けん"]],
    [
      "line breaks of the source",
      "<p>连接\n  <i>池</i> a\n b<br/> c</p><pre>x\n  y</pre>",
      ["连接池 a b\nc", "x\n  y"],
    ],
    ["scripts and styles", '<script src="a.js"/><p>a</p><script>b</script><style>c</style>', ["a"]],
    ["HTML's entities and unclosed tags", "<p>caf&eacute;<table><tr><td>a<td>b</table>", ["café", "a", "b"]],
  ])("%s", async (_, body, expected) => {
    expect(await readParagraphs("epub", makeEpub([body]))).toEqual(expected);
  });

  test("an obfuscated font is no DRM", async () => {
    expect(await readParagraphs("epub", makeEpub(["正文"], { encrypted: ["book/font.otf"] }))).toEqual([
      "正文",
    ]);
  });
});
