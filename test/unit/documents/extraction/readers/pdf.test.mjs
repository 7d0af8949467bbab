import { expect, test } from "vitest";
import { makePdf } from "../../../../support/documents.mjs";
import { read, readParagraphs } from "./reading.mjs";

test.each([
  ["UniGB-UCS2-H", "数据库连接池"],
  ["UniCNS-UCS2-H", "資料庫連線"],
  ["UniJIS-UCS2-H", "全文検索エンジン"],
  ["UniKS-UCS2-H", "검색 엔진"],
])("text is read through the character map %s", async (cmap, text) => {
  expect(await readParagraphs("pdf", makePdf([[text]], { cmap }))).toEqual([text]);
});

const at = (text, x, y = 700, size = 12) => ({ text, x, y, size });

test.each([
  [
    "a wrapped paragraph keeps its lines",
    ["请先配置数据库连", "接池", "", "下一段从这里开始", "并且继续"],
    ["请先配置数据库连\n接池", "下一段从这里开始\n并且继续"],
  ],
  ["so does a double-spaced one", [at("请先配置数据库连", 96), at("接", 72, 668)], ["请先配置数据库连\n接"]],
  [
    "a short line ends its paragraph",
    ["完毕", "下一段从这里开始并且很长"],
    ["完毕", "下一段从这里开始并且很长"],
  ],
  ["larger type stands apart", [at("安装说明", 72, 700, 18), at("先下载", 72, 680)], ["安装说明", "先下载"]],
  ["cells stand apart", [at("名称", 72), at("数量", 200), at("螺丝", 72, 684)], ["名称", "数量", "螺丝"]],
  ["pieces drawn apart are one word", [at("连接", 72), at("池", 96), at("A", 108)], ["连接池A"]],
  ["letter spacing adds no spaces", [{ text: "采购合同，正本", spacing: 4 }], ["采购合同，正本"]],
  [
    "nor does slight justification",
    [72, 85, 98.4, 111.4, 124.8, 137.8].map((x, index) => at("形成社会主义"[index], x)),
    ["形成社会主义"],
  ],
  [
    "evenly spaced lines may be far apart",
    [at("数据库连", 72), at("接池的配", 72, 652), at("置", 72, 604)],
    ["数据库连\n接池的配\n置"],
  ],
  ["a typed space stays", ["第一章 总则"], ["第一章 总则"]],
  ["bold by overprinting comes once", [at("重要", 72), at("重要", 72.3), at("事项", 96)], ["重要事项"]],
  [
    "also a character at a time",
    [at("谢", 72), at("谢", 72.3), at("谢", 84), at("谢", 84.3), at("您", 96)],
    ["谢谢您"],
  ],
  ["ruby cuts no word", [at("全文検", 72), at("けん", 96, 712, 6), at("索", 108)], ["全文検索", "けん"]],
  [
    "a hyphenated word is whole",
    ["read the whole config-", "uration, then stop"],
    ["read the whole configuration,\nthen stop"],
  ],
  [
    "a compound keeps its hyphen",
    ["well, it is known as well-", "known text"],
    ["well, it is known as well-known\ntext"],
  ],
])("%s", async (_, lines, expected) => {
  expect(await readParagraphs("pdf", makePdf([lines]))).toEqual(expected);
});

test("vertical lines make a paragraph from right to left", async () => {
  const file = makePdf([[at("吾輩は猫で", 300), at("ある", 282)]], { cmap: "UniJIS-UCS2-V" });
  expect(await readParagraphs("pdf", file)).toEqual(["吾輩は猫で\nある"]);
});

test("each page has its number, its notes and its fields", async () => {
  const file = makePdf([["一"], [], ["三"]], {
    notes: [{ page: 1, text: "批注" }],
    fields: [{ page: 3, text: "填写" }],
  });
  expect((await read("pdf", file)).located).toEqual(["1: 一", "1: 批注", "3: 三", "3: 填写"]);
});

test("a bookmark makes a heading of its line, not of the running head, or else is put in", async () => {
  const pages = [
    [at("安装", 72, 800), at("前文", 72, 750), at("1.2 安装", 72), at("步骤", 72, 684)],
    ["附表"],
  ];
  const bookmarks = [{ title: "安装", page: 1, y: 715, children: [{ title: "附录", page: 2 }] }];
  expect(await read("pdf", makePdf(pages, { bookmarks }))).toMatchObject({
    located: ["1: 安装", "1: 前文", "1: 1.2 安装", "1: 步骤", "2: 附录", "2: 附表"],
    headings: ["1: 1.2 安装", "2: 附录"],
  });
});

test("a file with only an owner's password is read", async () => {
  expect(await readParagraphs("pdf", makePdf([["禁止复制"]], { password: "" }))).toEqual(["禁止复制"]);
});
