// Compound files: .doc, .xls, and what Office makes of a newer file when it gets a password.
import { utils, write } from "@e965/xlsx";
import CFB from "cfb";

function makeCompoundFile(streams) {
  const container = CFB.utils.cfb_new();
  for (const [name, content] of Object.entries(streams)) CFB.utils.cfb_add(container, name, content);
  return Buffer.from(CFB.write(container, { type: "buffer" }));
}

export function makeEncryptedOffice() {
  return makeCompoundFile({ EncryptionInfo: Buffer.alloc(64, 4), EncryptedPackage: Buffer.alloc(4096, 7) });
}

/** The least that Word 97's layout needs: a header that counts each story's characters, and one piece of UTF-16. */
export function makeDoc(
  paragraphs,
  { footnote = "", comment = "", textBox = "", encrypted = false, signature = 0xa5ec } = {},
) {
  const TEXT_OFFSET = 4096;
  const stories = [
    [0x4c, `${paragraphs.join("\r")}\r`],
    [0x50, footnote && `${footnote}\r\r`],
    [0x5c, comment && `${comment}\r\r`],
    [0x64, textBox && `${textBox}\r\r`],
  ];
  const text = stories.map(([, story]) => story).join("");
  const header = Buffer.alloc(TEXT_OFFSET);
  header.writeUInt16LE(signature, 0);
  header.writeUInt16LE(encrypted ? 0x100 : 0, 10);
  for (const [offset, story] of stories) header.writeUInt32LE(story.length, offset);
  // The piece table: its mark and size, the piece's first and last character, and where its bytes are.
  const table = Buffer.alloc(4096);
  table.writeUInt8(2, 0);
  table.writeUInt32LE(16, 1);
  table.writeUInt32LE(text.length, 9);
  table.writeUInt32LE(TEXT_OFFSET, 15);
  return makeCompoundFile({
    WordDocument: Buffer.concat([header, Buffer.from(text, "utf16le")]),
    "0Table": table,
  });
}

/** As makeXlsx, with cells that are a text, a number or `{ value, format }`. */
export function makeXls(sheets, { encrypted = false } = {}) {
  const toCell = (cell) => ({
    t: typeof cell === "string" ? "s" : "n",
    v: cell.value ?? cell,
    z: cell.format,
  });
  const workbook = utils.book_new();
  for (const [name, cells] of Object.entries(sheets)) {
    const sheet = Object.fromEntries(Object.entries(cells).map(([address, cell]) => [address, toCell(cell)]));
    utils.book_append_sheet(workbook, { ...sheet, "!ref": "A1:AZ100" }, name);
  }
  const file = write(workbook, { type: "buffer", bookType: "biff8", bookSST: true });
  if (!encrypted) return file;
  // A FilePass record, after the first one, says that the rest is obfuscated.
  const stream = Buffer.from(CFB.find(CFB.parse(file), "Workbook").content);
  const firstEnd = 4 + stream.readUInt16LE(2);
  const filePass = Buffer.from("2f000600000012345678", "hex");
  return makeCompoundFile({
    Workbook: Buffer.concat([stream.subarray(0, firstEnd), filePass, stream.subarray(firstEnd)]),
  });
}
