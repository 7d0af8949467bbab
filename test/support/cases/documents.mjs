import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import {
  makeDoc,
  makeDocx,
  makeEncryptedOffice,
  makeEpub,
  makeOdp,
  makeOds,
  makeOdt,
  makePdf,
  makePptx,
  makeXls,
  makeXlsx,
} from "../documents.mjs";

const SPEC = makeDocx([
  { heading: "订单", level: 1 },
  { heading: "Refunds", level: 2 },
  ["退款在三个", "工作日内到账"],
  { heading: "Shipping", level: 2 },
  "Refunds do not cover postage.",
]);
const FILES = {
  "spec.docx": SPEC,
  "manual.pdf": makePdf([["Contents"], ["Ask for a refund by mail.", "", "退款须知"]]),
  "budget.xlsx": makeXlsx({
    Sheet1: { A1: "科目", B7: "退款准备金" },
    "Q 2": { C3: "退款", D3: "ticket 4711" },
  }),
  "talk.pptx": makePptx([{ title: "Welcome" }, { title: "Plans" }, { title: "售后", texts: ["七天退款"] }]),
  "refund.py": "# 退款\n",
};
const DOCUMENTS = ["budget.xlsx", "manual.pdf", "spec.docx", "talk.pptx"];
const GBK_LOG = iconv.encode("启动完成，正在监听端口\n数据库连接超时，稍后重试\n", "gbk");

export const DOCUMENT_CASES = [
  {
    name: "an entry in a table of contents is not the best line",
    files: { "a.pdf": makePdf([["Refund rules . . . . . . . 2"], ["A refund takes a day."]]) },
    steps: [{ query: "refund", options: { maxLines: 1 }, locations: { "a.pdf": [{ page: 2 }] } }],
  },
  {
    name: "a hit in a document says its format, its page, slide or cell, and its headings",
    files: FILES,
    steps: [
      {
        query: "退款",
        exact: [...DOCUMENTS, "refund.py"],
        formats: { "spec.docx": "docx", "manual.pdf": "pdf", "budget.xlsx": "xlsx", "refund.py": undefined },
        locations: {
          "manual.pdf": [{ page: 2 }],
          "budget.xlsx": [
            { sheet: "Sheet1", cell: "B7" },
            { sheet: "Q 2", cell: "C3" },
          ],
          "talk.pptx": [{ slide: 3 }],
          "spec.docx": [undefined],
        },
        headings: { "spec.docx": ["订单", "Refunds"], "talk.pptx": ["售后"] },
        count: { files: 5, lines: 6, matches: 6 },
        skipped: [],
      },
      { query: "三個工作日", exact: ["spec.docx"], marked: { "spec.docx": "三个工作日" } },
      { query: "ticket \\d+", options: { mode: "regex" }, marked: { "budget.xlsx": "ticket 4711" } },
      {
        query: "heading:refund",
        exact: ["spec.docx"],
        marked: { "spec.docx": "Refund" },
        count: { files: 1, lines: 1, matches: 1 },
      },
      { query: "到账 postage", exact: ["spec.docx"] },
      { query: "到账 postage same:section", exact: [] },
      { query: "退款 ext:pdf", exact: ["manual.pdf"] },
      { query: "退款 is:doc", exact: DOCUMENTS },
      { query: "退款 lang:python", exact: ["refund.py"] },
      { query: "工作日退款", related: ["spec.docx"] },
    ],
  },
  {
    name: "OpenDocument, EPUB and the formats of Office 97 are searched too",
    files: {
      "a.odt": makeOdt(["退款"]),
      "a.ods": makeOds({ S: [["科目", "退款"]] }),
      "a.odp": makeOdp([{}, { texts: ["退款"] }]),
      "a.epub": makeEpub(["<h1>售后</h1><p>退款</p>"]),
      "a.doc": makeDoc(["退款"]),
      "a.xls": makeXls({ S: { C2: "退款" } }),
    },
    steps: [
      {
        query: "退款",
        exact: ["a.doc", "a.epub", "a.odp", "a.ods", "a.odt", "a.xls"],
        locations: {
          "a.ods": [{ sheet: "S", cell: "B1" }],
          "a.odp": [{ slide: 2 }],
          "a.xls": [{ sheet: "S", cell: "C2" }],
        },
        headings: { "a.epub": ["售后"] },
      },
    ],
  },
  {
    name: "a document's heading ranks it above one that only mentions the word",
    files: {
      "a.docx": makeDocx([{ heading: "Others" }, "warranty"]),
      "b.docx": makeDocx([{ heading: "Warranty" }, "others"]),
    },
    steps: [{ query: "warranty", first: ["b.docx", "a.docx"] }],
  },
  {
    name: "gzipped text is read as the file inside it",
    files: {
      "guide.md.gz": gzipSync("# Setup\n\n连接 the printer\n"),
      "app.log.1.GZ": gzipSync(GBK_LOG),
      "joined.gz": Buffer.concat([gzipSync("first member\n"), gzipSync("second member\n")]),
      "backup.tar.gz": gzipSync(Buffer.concat([Buffer.from("printer"), Buffer.alloc(1 << 20)])),
      "cut.txt.gz": gzipSync("the printer is cut short").subarray(0, -10),
    },
    steps: [
      {
        query: "连接",
        exact: ["app.log.1.GZ", "guide.md.gz"],
        ranges: { "app.log.1.GZ": ["1:3-5"] },
        formats: { "guide.md.gz": "gzip" },
        headings: { "guide.md.gz": ["Setup"] },
        skipped: ["backup.tar.gz", "cut.txt.gz"],
      },
      { query: "printer lang:markdown", exact: ["guide.md.gz"] },
      { query: "member", lines: { "joined.gz": [0, 1] } },
    ],
  },
  {
    name: "a plain text with a document's name is searched as text",
    files: {
      "export.xls": "<table><tr><td>walrus</td></tr></table>",
      "unicode.xls": Buffer.from("\ufeffid\tname\r\n1\twalrus\r\n", "utf16le"),
      "pointer.pdf": "oid sha256:walrus\nsize 12\n",
      "unpacked.gz": "walrus\n",
      "empty.docx": "",
    },
    steps: [
      {
        query: "walrus",
        exact: ["export.xls", "pointer.pdf", "unicode.xls", "unpacked.gz"],
        formats: { "export.xls": undefined, "unpacked.gz": undefined },
        skipped: [],
      },
    ],
  },
  {
    name: "a document that cannot be read is listed as skipped, and a lock file is not",
    files: {
      "spec.docx": SPEC,
      "cut.docx": SPEC.subarray(0, 200),
      "scan.pdf": makePdf([[]]),
      "secret.xlsx": makeEncryptedOffice(),
      "~$spec.docx": Buffer.alloc(162),
      ".~lock.spec.docx#": "postage,host",
      "~$notes.txt": "postage",
    },
    steps: [
      {
        query: "postage",
        exact: ["spec.docx", "~$notes.txt"],
        skipped: ["cut.docx", "scan.pdf", "secret.xlsx"],
      },
    ],
  },
  {
    name: "with documents off they are binary",
    files: { "spec.docx": SPEC, "a.txt.gz": gzipSync("postage"), "a.txt": "postage" },
    settings: { documents: false },
    steps: [{ query: "postage", exact: ["a.txt"], skipped: ["a.txt.gz", "spec.docx"] }],
  },
  {
    name: "documents follow their files and the setting",
    files: { "spec.docx": SPEC },
    steps: [
      ({ disk }) => disk.write("spec.docx", makeDocx(["second draft"])),
      { query: "draft", exact: ["spec.docx"] },
      { query: "postage", exact: [] },
      ({ disk }) => disk.move("spec.docx", "old/final.docx"),
      { query: "draft", exact: ["old/final.docx"] },
      ({ server }) => server.request("xun/reindex", {}),
      { query: "draft", exact: ["old/final.docx"] },
      ({ server }) => server.request("xun/clear", {}),
      { query: "draft", exact: ["old/final.docx"] },
      ({ server }) => server.configure({ documents: false }),
      { query: "draft", exact: [], skipped: ["old/final.docx"] },
      ({ server }) => server.configure({ documents: true }),
      { query: "draft", exact: ["old/final.docx"], skipped: [] },
      ({ disk }) => disk.remove("old"),
      { query: "draft", exact: [] },
    ],
  },
];
