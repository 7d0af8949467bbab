import { describe, expect, test } from "vitest";
import { UnreadableDocument } from "../../../../../server/documents/extraction/extracted";
import { detectDocumentFormat } from "../../../../../server/documents/extraction/formats";
import {
  makeDoc,
  makeDocx,
  makeEncryptedOffice,
  makeEpub,
  makeOdt,
  makePdf,
  makeXls,
  makeXlsx,
  makeZip,
} from "../../../../support/documents.mjs";
import { createFolder } from "../../../../support/scratch.mjs";
import { read, readParagraphs } from "./reading.mjs";

test.each([
  ["a/规格.DOCM", "docx"],
  ["a.xltx", "xlsx"],
  ["a.ppsx", "pptx"],
  ["graph.dot", undefined],
  ["a.pdf/notes", undefined],
  ["pdf", undefined],
])("%s is %s", (path, format) => {
  expect(detectDocumentFormat(path)).toBe(format);
});

describe("Office 97", () => {
  test("doc gives its text as written, with text boxes, notes and comments, and no field's code", async () => {
    const file = makeDoc(["“连接池”", "见\x13 REF a \x14附录\x15"], {
      footnote: "脚注",
      comment: "批注",
      textBox: "框",
    });
    expect(await readParagraphs("doc", file)).toEqual(["“连接池”", "见附录", "框", "脚注", "批注"]);
  });

  test("xls gives its cells as they are shown", async () => {
    const cells = {
      B7: "连接池",
      C7: { value: 45366, format: "m/d/yy" },
      AA9: { value: 0.5, format: "0.0%" },
    };
    const { located } = await read("xls", makeXls({ 甲: cells, 乙: { A1: 6222020200112 } }));
    expect(located).toEqual([
      "甲: 甲",
      "甲!B7: 连接池",
      "甲!C7: 2024-03-15",
      "甲!AA9: 50.0%",
      "乙: 乙",
      "乙!A1: 6222020200112",
    ]);
  });

  test("a file under the other generation's name is read by its content", async () => {
    expect(await readParagraphs("doc", makeDocx(["新"]))).toEqual(["新"]);
    expect(await readParagraphs("xlsx", makeXls({ 旧: {} }))).toEqual(["旧"]);
  });
});

const firstHalf = (bytes) => bytes.subarray(0, bytes.length / 2);
const inBody = (edit) => ({ edit: (xml, name) => (name === "word/document.xml" ? edit(xml) : xml) });

test.each([
  ["encrypted", "docx", makeEncryptedOffice()],
  ["encrypted", "doc", makeDoc(["a"], { encrypted: true })],
  ["encrypted", "xls", makeXls({ S: { A1: "a" } }, { encrypted: true })],
  ["encrypted", "odt", makeOdt(["a"], { encrypted: true })],
  ["encrypted", "epub", makeEpub(["a"], { encrypted: ["book/text/章 1.xhtml"] })],
  ["encrypted", "pdf", makePdf([["a"]], { password: "secret" })],
  ["scanned without text", "pdf", makePdf([[], []], { bookmarks: [{ title: "封面", page: 1 }] })],
  ["older than Word 97", "doc", makeDoc(["a"], { signature: 0xa5dc })],
  ["damaged", "pdf", Buffer.from("%PDF-1.7\nand no more")],
  ["damaged", "docx", firstHalf(makeDocx(["a"]))],
  [
    "damaged",
    "docx",
    makeDocx(
      ["a"],
      inBody((xml) => xml.slice(0, -20)),
    ),
  ],
  [
    "damaged",
    "xlsx",
    makeXlsx({ S: {} }, { edit: (xml) => xml.replace('Target="worksheets', 'Target="gone') }),
  ],
  ["damaged", "pptx", makeZip({ "notes.txt": "a" })],
  ["damaged", "doc", makeDoc(["a"]).subarray(0, 600)],
  ["damaged", "xls", Buffer.alloc(0)],
])("%s: %s, case %#", async (cause, format, bytes) => {
  const error = await read(format, bytes).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UnreadableDocument);
  expect(error.message).toBe(cause);
});

describe("the cap", () => {
  const TOO_LARGE = "too large: unpacked, it is over the limit of 1 MB";

  test("counts what all parts really unpack to, whatever size they state", async () => {
    const file = makeDocx(["a"], {
      header: "b",
      edit: (xml, name) => (/^word\/\w+\.xml/.test(name) ? xml + " ".repeat(600_000) : xml),
    });
    const DIRECTORY_ENTRY = "PK\x01\x02";
    const SIZE_OFFSET = 24;
    for (let at = -1; (at = file.indexOf(DIRECTORY_ENTRY, at + 1)) >= 0;)
      file.writeUInt32LE(10, at + SIZE_OFFSET);
    await expect(read("docx", file)).rejects.toThrow(TOO_LARGE);
    expect((await read("docx", file, 2 ** 21)).paragraphs).toEqual(["b", "a"]);
  });

  test("does not count pictures, which are never unpacked", async () => {
    const parts = [{ type: "image", name: "scan.bmp", xml: Buffer.alloc(2 ** 21) }];
    expect(await readParagraphs("docx", makeDocx(["a"], { parts }))).toEqual(["a"]);
  });

  test("holds for a PDF's text", async () => {
    await expect(read("pdf", makePdf([["twenty bytes of text"]]), 10)).rejects.toThrow("limit of 10 bytes");
  });
});

test("an entity that a file declares is not expanded", async ({ onTestFinished }) => {
  const folder = createFolder({ "outside.txt": "from outside" });
  onTestFinished(folder.dispose);
  const doctype = `<!DOCTYPE d [<!ENTITY file SYSTEM "${folder.uri("outside.txt")}"><!ENTITY word "inside">]>`;
  const file = makeDocx(
    ["HERE"],
    inBody((xml) => doctype + xml.replace("HERE", "&file; &word;")),
  );
  expect(await readParagraphs("docx", file)).toEqual(["&file; &word;"]);
});

test("control characters are left out of the text", async () => {
  expect(await readParagraphs("xlsx", makeXlsx({ S: { A1: "a_x0000_b\x1bc" } }))).toEqual(["S", "abc"]);
});
