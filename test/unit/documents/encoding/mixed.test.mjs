import { createHash } from "node:crypto";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import {
  decode,
  isPlainAscii,
  isPlainUtf8,
  startsAsBinary,
} from "../../../../server/documents/encoding/decode.ts";
import { EditorView } from "../../../../server/documents/encoding/editor-view.ts";
import { saveMixed } from "../../../support/mixed-encodings.mjs";

const SENTENCES = {
  gbk: "计算订单的总金额并扣除优惠",
  cp950: "這個函式會讀取使用者的設定檔案",
  shiftjis: "設定ファイルを読み込みます",
  eucjp: "設定ファイルを読み込みます",
  euckr: "사용자의 설정 파일을 읽습니다",
  windows1252: "Le café est fermé à côté de la gare",
  windows1251: "Проверка пароля пользователя",
};
const LOG = "build step ok\r\n";
const CHINESE = "启动完成，正在监听端口\n";

/** Also as a search reads it again, and as the loader's short cuts see it. */
function expectRead(pieces, encoding) {
  const { bytes, text } = saveMixed(...pieces);
  const decoded = decode(bytes);
  expect(decoded?.text).toBe(text);
  if (encoding) expect(decoded.encoding).toBe(encoding);
  expect(decode(bytes, { forced: decoded.encoding }).text).toBe(text);
  expect([isPlainAscii(bytes), isPlainUtf8(bytes), startsAsBinary(bytes.subarray(0, 8192))]).toEqual([
    false,
    false,
    false,
  ]);
}

describe.each(Object.entries(SENTENCES))("UTF-8 and %s", (encoding, sentence) => {
  const legacy = (before, after) => [encoding, `${before}${sentence}${after}`];
  const line = legacy("// ", "\n");

  it("are each read on their own lines, however short the UTF-8 is", () => {
    for (const word of ["是", "收货地址", "です", "한", "café", "ß", "25°C", "→", "😀", "да", "Łódź", "ไทย"])
      expectRead([line, `// ${word}\n`, line, line], encoding);
  });

  it("give the file the encoding that has more of it", () => {
    expectRead([CHINESE.repeat(500), line, CHINESE], "utf8");
    expectRead([...Array(500).fill(line), CHINESE], encoding);
  });

  it("are told apart within a line", () => {
    expectRead([legacy("", " "), "user=收货地址 ", legacy("", "\n")]);
    expectRead([legacy("", ""), "收货地址", legacy("", "\n")]);
    expectRead(["校验用户的收货地址", legacy("", "")]);
  });

  it("are both read after a byte-order mark", () => {
    expectRead([[0xef, 0xbb, 0xbf], CHINESE, line], "utf8bom");
  });

  it("are both read when a setting names either", () => {
    const { bytes, text } = saveMixed(CHINESE, line);
    for (const forced of [encoding, "utf8"])
      expect(decode(bytes, { forced })).toMatchObject({ text, encoding: forced });
  });
});

describe("a line that is valid in both", () => {
  const body = ["gbk", `// ${SENTENCES.gbk}\n`];

  it.each(["目录", "目前", "状态", "系统", "模式", "位"])("is GBK among GBK: %s", (word) => {
    expectRead([body, ["gbk", `// ${word}\n`], body], "gbk");
  });

  it("is GBK in a UTF-8 file that has other GBK, if it is nonsense in UTF-8", () => {
    expectRead([CHINESE.repeat(20), body, ["gbk", "// 状态\n"]], "utf8");
  });

  it.each(["λ", "Ω", "é", "nǐ hǎo", "я"])("is UTF-8 in a file that is mostly so: %s", (word) => {
    expectRead([CHINESE.repeat(20), body, `${word}\n`], "utf8");
  });
});

it("a stray byte in UTF-8 leaves the ASCII after it alone", () => {
  for (let byte = 0x80; byte <= 0xff; byte++)
    expect(decode(saveMixed(CHINESE, "int ", [byte], "step;\n").bytes).text).toMatch(/端口\nint .step;\n$/);
});

it("one UTF-8 character in the midst of GBK does not put the rest out of step", () => {
  const half = ["gbk", SENTENCES.gbk];
  for (const character of "是→😀") expectRead([half, "\n", half, character, half, "\n"], "gbk");
});

describe.each(["utf16le", "utf16be"])("%s beside 8-bit text", (encoding) => {
  const mark = [...iconv.encode("\ufeff", encoding)];
  const english = [encoding, "deploy failed: timeout\r\n"];
  const chinese = [encoding, "数据库连接超时，上一次重试也失败了\r\n"];
  const gbk = ["gbk", `${SENTENCES.gbk}\r\n`];

  it.each([
    ["after a line", [LOG, english], "utf8"],
    ["at an even offset", [LOG, LOG, chinese], "utf8"],
    ["with its mark", [LOG, mark, chinese], "utf8"],
    ["within a line", ["status: ", english], "utf8"],
    ["with no line end", [LOG, [encoding, "deploy failed"]], "utf8"],
    ["with no NUL", [LOG, [encoding, "数据库连接超时，稍后重试"]], "utf8"],
    ["that is most of the file", ["ok\r\n", ...Array(2000).fill(chinese)], "utf8"],
    ["beyond the head", [LOG.repeat(20_001), chinese, LOG.repeat(20_000)], "utf8"],
    ["in Russian", [LOG.repeat(40), [encoding, "Проверка пароля\r\n".repeat(40)]], "utf8"],
    ["after UTF-8", [CHINESE, chinese], "utf8"],
    ["after GBK", [gbk, english], "gbk"],
    ["before ASCII", [english, LOG], encoding],
    ["before ASCII with no line end", [mark, english, "exit code 1"], encoding],
    ["before GBK", [mark, chinese, gbk], encoding],
    ["that is only a mark", [mark, LOG], encoding],
    ["long before UTF-8", [mark, ...Array(5000).fill(chinese), CHINESE], encoding],
    ["by turns", [mark, english, LOG, chinese, "ok\n", english, gbk, mark, chinese, CHINESE], encoding],
  ])("is read %s", (_, pieces, main) => expectRead(pieces, main));

  it.each([
    "ગુજરાતી ભાષા\nસરસ છે",
    "ਪੰਜਾਬੀ ਭਾਸ਼ਾ\nਸਤ ਸ੍ਰੀ ਅਕਾਲ",
    "名单\n龘靐齉爩鱻麤龗灪吁龖厵滟爨癵籱饢驫",
    "上海\n═══════════════",
  ])("is not found in UTF-16 alone: %s", (text) => {
    expect(decode(iconv.encode(`\ufeff${text}`, encoding))).toEqual({ text, encoding, doubtful: false });
  });
});

describe("ISO-2022-JP", () => {
  const report = ["iso2022jp", "障害の報告です。"];

  it("is read among ASCII, also late in a file and beside UTF-8", () => {
    expectRead(["Subject: ", report, " (2)\r\n", report], "utf8");
    expectRead([LOG.repeat(1000), report, "\n", CHINESE], "utf8");
  });

  it.each([
    ["\x1b$@>c32\x1b(Jx", "障害x"],
    ["\x1b(I123\x1b$B>c\x1b(B!", "ｱｲｳ障!"],
    ["\x1b$B>c32\nnext", "障害\nnext"],
    ["\x1b$B/!>c\x1b(B", "\ufffd障"],
    ["\x1b[1mbold\x1b(B\x1b[m", "\x1b[1mbold\x1b(B\x1b[m"],
  ])("reads %j", (content, text) => {
    expect(decode(Buffer.from(content)).text).toBe(text);
  });
});

describe("stray NULs", () => {
  it.each([
    [["id,name\n1,apple\0\n2,banana\n"]],
    [["a,1\0\nb,2\0\nc,\x003\nd,4\n"]],
    [["hello\0world"]],
    [["\0first line\nsecond line\n"]],
    [[`first line\n${"\0".repeat(600)}after the crash\n`]],
    [[CHINESE, "\0", CHINESE]],
    [[["gbk", `${SENTENCES.gbk}\0\n`]]],
  ])("are part of text %#", (pieces) => expectRead(pieces));

  it.each([
    ["a control byte", "name\x02\0value\n"],
    ["a hole in the first line", "MAGIC\0\0\0\0name\n"],
    ["too little text", "a\0b"],
    ["a NUL after each field", "one\0two\0three\0four\n"],
    ["bytes of no language", "\xfd\x8f\x90\x81\x9d\xfe\0\xff\x8d\x81\xff\xe0\xe0\x9d\n"],
  ])("are not told from binary with %s", (_, content) => {
    expect(decode(Buffer.from(content, "latin1"))).toBeUndefined();
  });

  it("are not seen in short random data", () => {
    const files = Array.from({ length: 300 }, (_, seed) =>
      createHash("shake256", { outputLength: 64 + seed })
        .update(String(seed))
        .digest()
        .fill(0, 9, 10),
    );
    expect(files.filter((bytes) => decode(bytes))).toEqual([]);
  });
});

it("the parts of any mixture are in order, make up its text, and are found again", () => {
  const piece = fc.oneof(
    fc.constantFrom(...Object.entries(SENTENCES), ["iso2022jp", "障害"], CHINESE, LOG, "\n", "é", "\0"),
    fc.tuple(fc.constantFrom("utf16le", "utf16be"), fc.constantFrom(CHINESE, LOG, "\ufeff", "x")),
    fc.array(fc.nat(255), { minLength: 1, maxLength: 3 }),
  );
  const hints = fc.record({ preferred: fc.constantFrom(undefined, "cp950", "koi8r") });
  const property = fc.property(fc.array(piece, { maxLength: 6 }), hints, (pieces, hint) => {
    const { bytes } = saveMixed(...pieces);
    const first = decode(bytes, hint);
    fc.pre(first !== undefined);
    // Where there are no parts, a search does not look for any.
    if (!first.parts)
      return void expect(decode(bytes, { forced: first.encoding, uniform: true }).text).toBe(first.text);
    const offsets = first.parts.flatMap(({ start, end }) => [start, end]);
    expect(offsets).toEqual(offsets.toSorted((left, right) => left - right));
    expect(first.parts.map(({ text }) => text).join("")).toBe(first.text);
    expect(decode(bytes, { forced: first.encoding })).toEqual({ ...first, doubtful: false });
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

describe("an editor", () => {
  const gbk = ["gbk", `// ${SENTENCES.gbk}\n`];

  it.each([
    ["one encoding", [gbk], "订单", undefined],
    ["the main encoding", [gbk, "// 地址\n", gbk], "订单", false],
    ["the lesser encoding", [gbk, "ok // 地址\n", gbk], "地址", true],
    ["ASCII before it", [gbk, "ok // 地址\n", gbk], "ok", false],
    ["ASCII after it", [gbk, "/* 地址 */ ok\n", gbk], "ok", true],
    ["ASCII before UTF-16", [LOG.repeat(40), ["utf16le", "failed\r\n"]], "step", false],
    ["ASCII after UTF-16", [LOG.repeat(40), ["utf16le", "failed\r\n"], "again\r\n"], "again", true],
    ["an early NUL", ["id,name\n1,apple\0\n"], "name", true],
    ["ISO-2022-JP", [["iso2022jp", "障害"]], "障害", true],
  ])("with %s", (_, pieces, word, isGarbled) => {
    const { bytes, text } = saveMixed(...pieces);
    const at = text.indexOf(word);
    const view = EditorView.of(bytes, decode(bytes));
    expect(view?.garbles(text.lastIndexOf("\n", at) + 1, at + word.length)).toBe(isGarbled);
  });
});
