import { describe, expect, test } from "vitest";
import { makeDocx, makePptx, makeXlsx } from "../../../../support/documents.mjs";
import {
  drawingParagraph,
  root,
  shapeTree,
  slideShape,
  wordRun,
} from "../../../../support/documents/ooxml.mjs";
import { read, readParagraphs } from "./reading.mjs";

const alternatives = (choice, fallback) =>
  `<mc:AlternateContent><mc:Choice>${choice}</mc:Choice><mc:Fallback>${fallback}</mc:Fallback></mc:AlternateContent>`;

const series = (name) =>
  `<c:ser><c:tx><c:v>${name}</c:v></c:tx><c:cat><c:strCache><c:pt><c:v>华东</c:v></c:pt></c:strCache></c:cat><c:val><c:numCache><c:pt><c:v>0.30000001</c:v></c:pt></c:numCache></c:val></c:ser>`;
const chart = {
  type: "chart",
  name: "chart1.xml",
  xml: root(
    "c:chartSpace",
    `<c:title>${drawingParagraph("销量")}</c:title>${series("去年")}${series("今年")}`,
  ),
};
const CHART_TEXTS = ["销量", "去年", "华东", "今年"];

describe("docx", () => {
  const run = (xml) => ({ xml: `<w:r>${xml}</w:r>` });
  const mark = (type) => run(`<w:fldChar w:fldCharType="${type}"/>`);
  const code = (text) => run(`<w:instrText>${text}</w:instrText>`);
  const box = (text) => `<w:txbxContent><w:p>${wordRun(text)}</w:p></w:txbxContent>`;

  test.each([
    [
      "runs are one word",
      ["连", { xml: "<w:proofErr/>" }, { xml: `<w:hyperlink>${wordRun("接")}</w:hyperlink>` }, "池"],
      ["连接池"],
    ],
    [
      "tabs, breaks and hyphens, but no tab stop",
      [
        "a",
        { xml: "<w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>" },
        run("<w:tab/><w:t>b</w:t><w:br/><w:t>c</w:t><w:noBreakHyphen/><w:t>d</w:t><w:softHyphen/>"),
        "e",
      ],
      ["a\tb\nc-de"],
    ],
    [
      "tracked changes count as accepted",
      [
        "超时",
        {
          xml: `<w:del><w:r><w:tab/><w:delText>十</w:delText></w:r></w:del><w:moveFrom>${wordRun("旧")}</w:moveFrom><w:ins>${wordRun("五")}</w:ins>`,
        },
        "秒",
      ],
      ["超时五秒"],
    ],
    [
      "a field gives its result, and nothing of a field in its code",
      [
        "见",
        mark("begin"),
        code("IF "),
        mark("begin"),
        code("PAGE"),
        mark("separate"),
        "7",
        mark("end"),
        mark("separate"),
        "附录",
        mark("end"),
        "一",
      ],
      ["见附录一"],
    ],
    [
      "ruby's reading follows the paragraph",
      [
        run(`<w:ruby><w:rt>${wordRun("けん")}</w:rt><w:rubyBase>${wordRun("検")}</w:rubyBase></w:ruby>`),
        "索",
      ],
      ["検索", "けん"],
    ],
    [
      "so does that of a ruby field",
      [mark("begin"), code("EQ \\* jc2 \\o\\ad(\\s\\up 9("), code("けん),検)"), mark("end"), "索"],
      ["検索", "けん"],
    ],
    [
      "a text box comes once, and cuts no word",
      ["连接", run(alternatives(box("新框"), box("旧框"))), "池"],
      ["连接池", "新框"],
    ],
    ["an emoji is only in the fallback", ["好", run(alternatives("<w:symEx/>", "<w:t>😀</w:t>"))], ["好😀"]],
    ["WordArt", [run('<w:pict><v:textpath xmlns:v="urn:v" string="机密"/></w:pict>')], ["机密"]],
  ])("%s", async (_, runs, expected) => {
    expect(await readParagraphs("docx", makeDocx([runs]))).toEqual(expected);
  });

  test("margins come first, and notes, comments and charts after the paragraph that holds them", async () => {
    const references = run(
      '<w:footnoteReference w:id="1"/><w:commentReference w:id="2"/><c:chart r:id="chart1.xml"/>',
    );
    const file = makeDocx(
      [["正文", references], { table: [["甲", "乙"]] }, ["结尾", run('<w:endnoteReference w:id="1"/>')]],
      {
        header: "页眉",
        footer: "页脚",
        footnotes: ["脚注"],
        endnotes: ["尾注"],
        comments: ["无主批注", "批注"],
        parts: [chart],
      },
    );
    expect(await readParagraphs("docx", file)).toEqual([
      "页眉",
      "页脚",
      "正文",
      "脚注",
      "批注",
      ...CHART_TEXTS,
      "甲",
      "乙",
      "结尾",
      "尾注",
      "无主批注",
    ]);
  });

  test("a heading is told by its style's name, an inherited level or its own", async () => {
    const level = (value) => `<w:pPr><w:outlineLvl w:val="${value}"/></w:pPr>`;
    const style = (id, content) => `<w:style w:styleId="${id}">${content}</w:style>`;
    const styles = [
      style("2", '<w:name w:val="heading 2"/>'),
      style("a3", level(2)),
      style("child", '<w:basedOn w:val="a3"/>'),
      style("contents", `<w:basedOn w:val="2"/>${level(9)}`),
      style("loop", '<w:basedOn w:val="loop"/>'),
    ];
    const blocks = ["Heading1", "2", "child", "contents", "loop"].map((id) => ({
      heading: `in ${id}`,
      style: id,
    }));
    const parts = [{ type: "styles", name: "styles.xml", xml: root("w:styles", styles.join("")) }];
    const { headings } = await read("docx", makeDocx([...blocks, [{ xml: level(3) }, "own"]], { parts }));
    expect(headings).toEqual(["1: in Heading1", "2: in 2", "3: in child", "4: own"]);
  });

  test.each([
    ["page.html", "<h1>报告</h1><p>a=b</p>"],
    [
      "page.mht",
      "Content-Type: multipart/related; boundary=x\n\n--x\nContent-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n<h1>=E6=8A=\n=A5告</h1>\n<p>a=3Db</p>\n--x\nContent-Type: image/png\n\nAAAA\n--x--",
    ],
  ])("an imported %s stands in its place", async (name, xml) => {
    const file = makeDocx(["前", { xml: `<w:altChunk r:id="${name}"/>` }, "后"], {
      parts: [{ type: "aFChunk", name, xml }],
    });
    expect(await read("docx", file)).toMatchObject({
      paragraphs: ["前", "报告", "a=b", "后"],
      headings: ["1: 报告"],
    });
  });
});

describe("xlsx", () => {
  test.each([
    [
      "rich text, without its phonetic guide",
      { shared: "<r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh>" },
      "東京",
    ],
    ["an inline string", { type: "inlineStr", xml: "<is><t>内联</t></is>" }, "内联"],
    ["escaped characters", "a_x000D_\nb_x005F_x0041_", "a\nb_x0041_"],
    ["a formula's result", { type: "str", xml: "<f>A1&amp;B1</f><v>合计</v>" }, "合计"],
    ["a truth value", { type: "b", xml: "<v>1</v>" }, "TRUE"],
    ["an error", { type: "e", xml: "<v>#N/A</v>" }, "#N/A"],
    ["a long number", 6222020200112, "6222020200112"],
    ["a binary fraction", 0.1 + 0.2, "0.3"],
    ["a percentage", { value: 0.125, format: 10 }, "12.50%"],
    ["money", { value: 1234.5, format: '"¥"#,##0.00' }, "¥1,234.50"],
    ["leading zeros", { value: 42, format: "00000" }, "00042"],
    ["the system's date", { value: 45366, format: 14 }, "2024-03-15"],
    ["an East Asian date", { value: 45366, format: 31 }, "2024年3月15日"],
    ["a date of its own pattern", { value: 45366.5, format: "yyyy/m/d hh:mm" }, "2024/3/15 12:00"],
    ["a strict workbook's date", { type: "d", xml: "<v>2024-03-15T00:00:00</v>" }, "2024-03-15"],
    ["a number whose pattern is broken", { value: 7, format: '0"' }, "7"],
  ])("%s", async (_, cell, shown) => {
    expect((await read("xlsx", makeXlsx({ S: { AB7: cell } }))).located).toEqual(["S: S", `S!AB7: ${shown}`]);
  });

  test("dates count from 1904 if the workbook says so, and lengths of time do not", async () => {
    const cells = { A1: { value: 1, format: 14 }, A2: { value: 1, format: 46 } };
    expect(await readParagraphs("xlsx", makeXlsx({ S: cells }, { date1904: true }))).toEqual([
      "S",
      "1904-01-02",
      "24:00:00",
    ]);
  });

  test("rows and cells that do not say where they are follow each other", async () => {
    const edit = (xml) => xml.replace(/ r="(?:D3|4|A4)"/g, "");
    const { located } = await read("xlsx", makeXlsx({ S: { C3: "c", D3: "d", A4: "a" } }, { edit }));
    expect(located).toEqual(["S: S", "S!C3: c", "S!D3: d", "S!A4: a"]);
  });

  test("comments, text boxes, charts, headers and hidden sheets", async () => {
    const anchor = `<twoCellAnchor><from><col>2</col><row>4</row></from>${alternatives(drawingParagraph(["文本", "框"]), drawingParagraph("旧"))}</twoCellAnchor>`;
    const thread =
      '<ThreadedComments><threadedComment ref="A2"><text>讨论</text></threadedComment></ThreadedComments>';
    const extras = {
      预算: {
        comments: { A1: "批注", A2: "[Threaded comment] 讨论" },
        xml: '<headerFooter><oddHeader>&amp;L&amp;"宋体,Bold"&amp;12&amp;KFF0000R&amp;&amp;D&amp;R第&amp;P页</oddHeader></headerFooter>',
        parts: [
          { type: "threadedComment", name: "thread.xml", xml: thread },
          { type: "drawing", name: "drawing.xml", xml: root("wsDr", anchor), parts: [chart] },
        ],
      },
      旧表: { hidden: true },
    };
    const { located } = await read(
      "xlsx",
      makeXlsx({ 预算: { A1: "项目" }, 旧表: { B2: "隐藏" } }, { extras }),
    );
    expect(located).toEqual([
      ...["预算: 预算", "预算!A1: 项目", "预算!A2: 讨论", "预算!A1: 批注", "预算!C5: 文本框"],
      ...[...CHART_TEXTS, "R&D", "第页"].map((text) => `预算: ${text}`),
      ...["旧表: 旧表", "旧表!B2: 隐藏"],
    ]);
  });
});

describe("pptx", () => {
  test("slides come in the presentation's order, each with its title first", async () => {
    const file = makePptx([{ title: "概述", texts: [["连接", "池"]], notes: "讲稿" }, {}, { title: "结论" }]);
    expect(await read("pptx", file)).toMatchObject({
      located: ["1: 概述", "1: 连接池", "1: 讲稿", "3: 结论"],
      headings: ["1: 概述", "1: 结论"],
    });
  });

  test("groups, tables, charts, SmartArt and both kinds of comment", async () => {
    const texts = [
      `<p:grpSp><p:grpSp>${slideShape("组内")}</p:grpSp></p:grpSp>`,
      `<p:graphicFrame><a:tbl><a:tr><a:tc>${drawingParagraph("甲")}</a:tc><a:tc>${drawingParagraph("乙")}</a:tc></a:tr></a:tbl></p:graphicFrame>`,
      alternatives(slideShape("公式"), slideShape("公式")),
    ].map((xml) => ({ xml }));
    const parts = [
      chart,
      {
        type: "diagramData",
        name: "data.xml",
        xml: root("dataModel", `<pt><t>${drawingParagraph("流程")}</t></pt>`),
      },
      { type: "comments", name: "old.xml", xml: root("p:cmLst", "<p:cm><p:text>旧批注</p:text></p:cm>") },
      {
        type: "comments",
        name: "new.xml",
        xml: root("cmLst", `<cm><txBody>${drawingParagraph("新批注")}</txBody></cm>`),
      },
    ];
    expect(await readParagraphs("pptx", makePptx([{ texts, parts }]))).toEqual([
      "组内",
      "甲",
      "乙",
      "公式",
      ...CHART_TEXTS,
      "流程",
      "旧批注",
      "新批注",
    ]);
  });

  test("a layout gives what it shows once, and not its prompts", async () => {
    const xml = shapeTree("p:sldLayout", slideShape("单击此处", "title") + slideShape("内部资料"));
    const slide = { texts: ["正文"], parts: [{ type: "slideLayout", name: "layout.xml", xml }] };
    expect((await read("pptx", makePptx([slide, slide]))).located).toEqual([
      "1: 正文",
      "1: 内部资料",
      "2: 正文",
    ]);
  });
});

describe.each([
  ["docx", (edit) => makeDocx([{ heading: "标题" }], { footer: "页脚", edit }), ["页脚", "标题"]],
  ["xlsx", (edit) => makeXlsx({ 表: { A1: "文字" } }, { edit }), ["表", "文字"]],
  ["pptx", (edit) => makePptx([{ title: "标题", notes: "讲稿" }], { edit }), ["标题", "讲稿"]],
])("%s is read alike", (format, make, expected) => {
  test.each([
    [
      "when it is strict",
      (xml) => xml.replace(/schemas\.openxmlformats\.org\/(?!package)(\w+)\/2006/g, "purl.oclc.org/ooxml/$1"),
    ],
    ["with other prefixes", (xml) => xml.replace(/(?<=[<\s/]|xmlns:)([wpar])(?=:|="http)/g, "ns$1")],
    ["in UTF-16", (xml) => Buffer.from(`\ufeff${xml}`, "utf16le")],
    ["with links in another case", (xml) => xml.replace(/(?<=Target=")[^"]+/g, (link) => link.toUpperCase())],
  ])("%s", async (_, edit) => {
    expect(make(edit)).not.toEqual(make());
    expect(await readParagraphs(format, make(edit))).toEqual(expected);
  });
});
