import { EOL } from "node:os";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { applyEdits } from "../../../../server/documents/editing/apply-edits";
import { Refusal } from "../../../../server/documents/editing/refusal";
import { decode } from "../../../../server/documents/encoding/decode";
import { computeChecksum, invertEdits } from "../../../../shared/edits";
import { saveMixed } from "../../../support/mixed-encodings.mjs";

const hex = (digits) => Buffer.from(digits, "hex");
const at = (line, character) => ({ line, character });
const BREAKS = /\r\n?|\n/g;

/** For each encoding: its byte-order mark, characters that it holds, and bytes that do not survive being decoded. */
const ENCODINGS = [
  ["utf8", "", "é中😀\ufffd", ["ff", "80", "e4b8", "f09f98", "c0", "eda080"]],
  ["utf8bom", "efbbbf", "é中😀\ufeff", ["ff", "e4"]],
  ["utf16le", "fffe", "é中😀ਊ", ["00d8", "00dc"]],
  ["utf16le", "", "é中😀", ["00d8"]],
  ["utf16be", "feff", "é中😀ਊ", ["d800", "dc00"]],
  ["utf16be", "", "é中😀", ["dc00"]],
  ["gbk", "", "中文丂€", ["a2e3", "a3a0", "ff", "81"]],
  ["gb18030", "84319533", "中😀Ā\ufffd", ["80", "a3a0", "8130", "ff", "84329030"]],
  ["gb18030", "", "中😀Ā\ufffd", ["80", "813081"]],
  ["cp950", "", "中功許十", ["a2cc", "a2ce", "f9f9", "ff", "a4"]],
  ["big5hkscs", "", "中𠄌Ê", ["8862", "8864", "a2cc", "88"]],
  ["shiftjis", "", "表ｱ能≒", ["8790", "ed40", "fa4a", "fd", "81"]],
  ["eucjp", "", "表ｱ丂", ["adf0", "8f", "8fa2", "ff"]],
  ["euckr", "", "한똠漢", ["ff", "b0", "c9a1"]],
  ["windows1252", "", "é€", ["81", "9d"]],
];

/** An atom is some bytes and their text. A file made of them can be edited between any two, with no decoding. */
function describeFiles([encoding, mark, characters, oddities]) {
  const toAtom = (text) => ({ text, bytes: iconv.encode(text, encoding.replace("bom", "")) });
  const toOddAtom = (digits) => ({
    bytes: hex(digits),
    text: iconv.decode(hex(digits), encoding.replace("bom", "")).toWellFormed(),
  });
  const plain = fc.constantFrom(..."ab1 ", "\n", "\r\n", "\r", ...characters);
  const atom = fc.oneof(
    { weight: 5, arbitrary: plain.map(toAtom) },
    fc.constantFrom(...oddities).map(toOddAtom),
  );
  const atoms = fc.array(atom, { maxLength: 5 });
  const newText = fc.array(plain, { maxLength: 3 }).map((parts) => parts.join(""));
  const steps = fc.array(fc.record({ kept: atoms, old: atoms, text: newText }), { maxLength: 5 });
  return fc.record({ steps, tail: atoms, verbatim: fc.boolean() }).map(({ steps, tail, verbatim }) => {
    const head = { text: "", bytes: hex(mark) };
    const before = join([head, ...steps.flatMap(({ kept, old }) => [...kept, ...old]), ...tail]);
    const [after, edits] = [[head], []];
    let offset = 0;
    for (const { kept, old, text } of steps) {
      const start = (offset += join(kept).text.length);
      offset += join(old).text.length;
      edits.push({ start: toPosition(before.text, start), end: toPosition(before.text, offset), text });
      const lineBreak = findLineBreak(before.text, edits.at(-1).start.line);
      after.push(...kept, toAtom(verbatim ? text : text.replace(BREAKS, lineBreak)));
    }
    const file = { uri: "file:///a", encoding, checksum: computeChecksum(before.text), edits, verbatim };
    return { before, after: join([...after, ...tail]), file };
  });
}

function join(atoms) {
  return {
    text: atoms.map(({ text }) => text).join(""),
    bytes: Buffer.concat(atoms.map(({ bytes }) => bytes)),
  };
}

function toPosition(text, offset) {
  const ends = [...text.matchAll(BREAKS)].map((found) => found.index + found[0].length);
  const passed = ends.filter((end) => end <= offset);
  return at(passed.length, offset - (passed.at(-1) ?? 0));
}

function findLineBreak(text, line) {
  const all = text.match(BREAKS) ?? [];
  const count = (one) => all.filter((other) => other === one).length;
  return all[line] ?? all.toSorted((left, right) => count(right) - count(left))[0] ?? EOL;
}

test.each(ENCODINGS)(
  "%s with the mark '%s' keeps every other byte, and undo and redo are exact",
  async (...row) => {
    // A stray byte can form a character with its neighbour, and then the atoms are not the file's characters.
    const readsRightly = ({ bytes, text }) => decode(bytes, { forced: row[0] })?.text === text;
    const property = fc.asyncProperty(describeFiles(row), async ({ before, after, file }) => {
      fc.pre(readsRightly(before));
      const editing = applyEdits(before.bytes, file);
      if (!readsRightly(after)) return void (await expect(editing).rejects.toThrow(/would not read back/));
      const edited = await editing;
      expect(edited.bytes).toEqual(after.bytes);
      const undone = await applyEdits(edited.bytes, edited.undo, "koi8r");
      expect(undone.bytes).toEqual(before.bytes);
      expect((await applyEdits(undone.bytes, undone.undo, "koi8r")).bytes).toEqual(after.bytes);
    });
    await fc.assert(property, { numRuns: 400 });
  },
);

test.each(ENCODINGS)(
  "in any bytes read as %s (mark '%s'), an edit is refused or can be undone",
  async (encoding, mark) => {
    let applied = 0;
    const content = fc.uint8Array({ min: 9, maxLength: 24 });
    const property = fc.asyncProperty(content, fc.nat(), fc.nat(), async (content, from, length) => {
      const bytes = Buffer.concat([hex(mark), content]);
      const text = decode(bytes, { forced: encoding })?.text;
      fc.pre(text !== undefined);
      const start = from % (text.length + 1);
      const end = start + (length % (text.length - start + 1));
      const edits = [{ start: toPosition(text, start), end: toPosition(text, end), text: " x" }];
      const edited = await applyEdits(bytes, { encoding, checksum: computeChecksum(text), edits }).catch(
        (error) => {
          expect(error).toBeInstanceOf(Refusal);
        },
      );
      if (!edited) return;
      applied++;
      expect(decode(edited.bytes, { forced: edited.undo.encoding }).text).toBe(
        `${text.slice(0, start)} x${text.slice(end)}`,
      );
      expect((await applyEdits(edited.bytes, edited.undo)).bytes).toEqual(bytes);
    });
    await fc.assert(property, { numRuns: 400 });
    expect(applied).toBeGreaterThan(240);
  },
);

const edit = (bytes, encoding, ...edits) =>
  applyEdits(bytes, {
    encoding,
    checksum: computeChecksum(decode(bytes, { forced: encoding }).text),
    edits: edits.map(([start, end, text = ""]) => ({ start: at(...start), end: at(...end), text })),
  });

// prettier-ignore
test.each([
  ["it has no line 3, column 1", [[0, 0], [2, 0]]],
  ["it has no line 1, column 6", [[0, 5], [0, 5]]],
  ["it has no line 2, column 3", [[1, 0], [1, 2]]],
  ["an edit would split the character at line 1, column 3", [[0, 2], [0, 3]]],
  ["an edit would split the character at line 1, column 3", [[0, 0], [0, 2]]],
  ["the edits overlap or are out of order at line 2, column 1", [[1, 0], [0, 0]]],
  ["the edits overlap or are out of order at line 1, column 2", [[0, 0], [0, 3]], [[0, 1], [0, 3]]],
  ["utf8 has no character for “\ufffd”", [[0, 0], [0, 0], "a\ud83d"]],
  ["the new text would make it a binary file", [[0, 0], [0, 0], "\0\x01"]],
  ["the new text would not read back the same in utf8", [[0, 0], [0, 0], "\ufeff"]],
])("refused: %s", async (message, ...edits) => {
  await expect(edit(Buffer.from("a😀\r\nb"), "utf8", ...edits)).rejects.toThrow(new Refusal(message));
});

test.each([
  ["gbk", "中😀", "gbk has no character for “😀”"],
  ["shiftjis", "¥1", "shiftjis has no character for “¥”"],
  ["windows1252", "é中", "windows1252 has no character for “中”"],
  ["klingon", "a", "the encoding “klingon” is unknown"],
])("%s does not take %s", async (encoding, text, message) => {
  await expect(edit(Buffer.from("a"), encoding, [[0, 0], [0, 1], text])).rejects.toThrow(
    new Refusal(message),
  );
});

test("new text that would join a stray byte is refused", async () => {
  await expect(edit(hex("d6d08120"), "gbk", [[0, 2], [0, 3], "a"])).rejects.toThrow(/would not read back/);
});

test("the undo that a client works out for unsaved text is the server's", async () => {
  const steps = fc.array(
    fc.tuple(...Array(3).fill(fc.string({ unit: fc.constantFrom(..."ab\n"), maxLength: 4 }))),
  );
  const property = fc.asyncProperty(steps, async (parts) => {
    const text = parts.map(([kept, old]) => kept + old).join("");
    let offset = 0;
    const edits = parts.map(([kept, old, added]) => ({
      start: toPosition(text, (offset += kept.length)),
      end: toPosition(text, (offset += old.length)),
      text: added,
    }));
    const file = { encoding: "utf8", checksum: computeChecksum(text), edits, verbatim: true };
    const { undo } = await applyEdits(Buffer.from(text), file);
    expect(
      invertEdits(
        edits,
        parts.map(([, old]) => old),
      ),
    ).toEqual(undo.edits);
  });
  await fc.assert(property);
});

/** Replaces each occurrence of a word in the file that these pieces make. */
function replaceIn(pieces, word, text) {
  const { bytes, text: old } = saveMixed(...pieces);
  const edits = [...old.matchAll(new RegExp(word, "g"))].map(({ index }) => ({
    start: toPosition(old, index),
    end: toPosition(old, index + word.length),
    text,
  }));
  return applyEdits(bytes, { encoding: decode(bytes).encoding, checksum: computeChecksum(old), edits });
}

const GBK_LINE = ["gbk", "// 计算订单的总金额并扣除优惠\n"];

// prettier-ignore
test.each([
  ["GBK and UTF-8 lines", [GBK_LINE, "// 校验订单的地址\n", GBK_LINE], "订单", "购物车"],
  ["UTF-8 with a GBK line", [[0xef, 0xbb, 0xbf], "// 校验订单的地址\n".repeat(9), GBK_LINE], "订单", "购物车"],
  ["one line of both", [["gbk", "计算订单的总金额"], "订单的收货地址\n"], "订单", "购物车"],
  ["ASCII on a UTF-8 line", [GBK_LINE, "id // 地址\n", GBK_LINE], "id", "编号"],
  ["the last of the legacy text", ["// 地址\n", ["gbk", "计算订单的总金额"]], "计算订单的总金额", "total"],
  ["UTF-16 after ASCII", ["step ok\r\n", [0xff, 0xfe], ["utf16le", "step failed\r\n"], "step 3\r\n"], "step", "步骤"],
  ["ASCII after UTF-16", [[0xff, 0xfe], ["utf16le", "step failed\r\n"], "step 2 ok\r\n"], "step ", ""],
  ["ISO-2022-JP", ["Re: ", ["iso2022jp", "障害の報告"], "\n"], "障害", "不具合"],
  ["ASCII in ISO-2022-JP", [["iso2022jp", "障害"], "No.1\n"], "No.", "#"],
  ["a text with a NUL", ["id,name\n1,apple\0\n2,apple\n"], "apple", "苹果"],
])("in %s, new text takes the encoding of its place, and undo is exact", async (_, pieces, word, text) => {
  const replace = (piece) => (typeof piece === "string" ? piece.replaceAll(word, text) : piece);
  const expected = pieces.map((piece) => (Array.isArray(piece) ? piece.map(replace) : replace(piece)));
  const edited = await replaceIn(pieces, word, text);
  expect(edited.bytes).toEqual(saveMixed(...expected).bytes);
  const undone = await applyEdits(edited.bytes, edited.undo);
  expect(undone.bytes).toEqual(saveMixed(...pieces).bytes);
  expect((await applyEdits(undone.bytes, undone.undo)).bytes).toEqual(edited.bytes);
});

test.each([
  [["// 校验用户的地址\n".repeat(9), GBK_LINE], "订单", "😀", /gbk has no character for “😀”/],
  [[["iso2022jp", "障害の報告"]], "障害", "bug", /ISO-2022-JP/],
  [["Re: ", ["iso2022jp", "障害"]], "Re", "返信", /ISO-2022-JP/],
  [["Re: ", ["iso2022jp", "障害の報告"]], ": 障害", "", /mixes encodings/],
  [[GBK_LINE, "// 地址\n", GBK_LINE], "地址", "λ", /mixes encodings/],
])("a file in two encodings is refused where it would be damaged: %#", async (pieces, word, text, reason) => {
  await expect(replaceIn(pieces, word, text)).rejects.toThrow(reason);
});
