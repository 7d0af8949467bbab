import { createHash } from "node:crypto";
import fs from "node:fs";
import { deflateRawSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { decode, isPlainAscii } from "../../../../server/documents/encoding/decode.ts";

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const inCode = (comment) => `#include <stdio.h>\n\n// ${comment}\nint main(void) { return 0; }\n`;
const noise = (length) => createHash("shake256", { outputLength: length }).digest();
const LOG = "12:00:01 request served\n";

describe("a source file with one comment", () => {
  it.each([
    ["gbk", "根据订单编号查询用户的收货地址"],
    ["gbk", "初始化"],
    ["gbk", "订单"],
    ["gbk", "這個函式會讀取設定檔"],
    ["gbk", "──────────── 配置 ────────────"],
    ["gb18030", "用户的名字里可以有𠮷和😀"],
    ["cp950", "這個函式會讀取使用者的設定檔案"],
    ["cp950", "許功蓋"],
    ["big5hkscs", "這個檔案係佢哋嘅設定"],
    ["shiftjis", "設定ファイルを読み込みます"],
    ["shiftjis", "表示"],
    ["shiftjis", "ﾃﾞｰﾀﾍﾞｰｽ ｴﾗｰ"],
    ["shiftjis", "①番目の項目"],
    ["eucjp", "設定ファイルを読み込みます"],
    ["eucjp", "ﾃﾞｰﾀを保存する"],
    ["euckr", "사용자의 설정 파일을 읽습니다"],
    ["euckr", "초기화"],
    ["euckr", "똠방각하 파일을 읽습니다"],
    ["windows1252", "Le café est fermé à côté de la gare."],
    ["windows1252", "Größe"],
    ["windows1252", "don’t “quote” me – €5"],
    ["windows1252", "© 2004"],
    ["windows1252", "wait 50µs for the I²C bus"],
    ["windows1250", "Příliš žluťoučký kůň úpěl ďábelské ódy"],
    ["windows1250", "Sprawdź hasło użytkownika"],
    ["iso88592", "Sprawdź hasło użytkownika"],
    ["cp852", "Sprawdź hasło użytkownika"],
    ["windows1251", "Функцияmain возвращает ноль при успешном завершении"],
    ["windows1251", "пароль"],
    ["windows1251", "ОШИБКА ЧТЕНИЯ ФАЙЛА"],
    ["koi8r", "Проверка пароля пользователя"],
    ["koi8u", "Перевірка пароля її користувача"],
    ["cp866", "Проверка пароля пользователя"],
    ["iso88595", "Проверка пароля пользователя"],
    ["windows1253", "Έλεγχος του κωδικού πρόσβασης"],
    ["windows1254", "Kullanıcı şifresi doğrulanıyor"],
    ["windows1255", "בדיקת הסיסמה של המשתמש"],
    ["windows1256", "التحقق من كلمة مرور المستخدم"],
    ["windows1257", "Patikrinkite vartotojo slaptažodį ir prisijungimą"],
    ["windows874", "ตรวจสอบรหัสผ่านของผู้ใช้"],
    ["cp850", "Datenträger in Laufwerk C ist für Änderungen gesperrt"],
    ["windows1252", "für die Prüfung"],
    ["utf8", "根据订单编号"],
    ["utf8", "nothing but ASCII"],
  ])("is read as %s: %s", (encoding, comment) => {
    const text = inCode(comment);
    expect(decode(iconv.encode(text, encoding))).toMatchObject({ text, encoding });
  });

  it("is read rightly when the comment comes after a megabyte of code", () => {
    const text = "int x;\n".repeat(150_000) + inCode("設定ファイルを読み込みます");
    expect(decode(iconv.encode(text, "eucjp"))).toEqual({ text, encoding: "eucjp", doubtful: false });
  });

  it("is doubtful when the comment is one character", () => {
    expect(decode(iconv.encode(inCode("跋"), "gbk")).doubtful).toBe(true);
  });
});

describe("a byte-order mark", () => {
  it.each(["utf8bom", "utf16le", "utf16be", "gb18030"])(
    "names %s, is dropped and beats a setting",
    (encoding) => {
      const bytes = iconv.encode("\ufeffa订单", encoding.replace("bom", ""));
      expect(decode(bytes, { forced: "shiftjis" })).toEqual({ text: "a订单", encoding, doubtful: false });
    },
  );

  it("alone is an empty text", () => {
    expect(decode(Buffer.of(0xff, 0xfe)).text).toBe("");
  });
});

describe.each(["utf16le", "utf16be"])("%s without a mark", (encoding) => {
  it.each([
    "hi",
    "Windows Registry Editor\r\n",
    inCode("根据订单编号"),
    "根据订单编号查询用户的收货地址",
    "白日依山盡，黃河入海流。欲窮千里目，更上一層樓。\n",
    "吾輩は猫である。名前はまだ無い。",
    "사용자의 설정 파일을 읽습니다",
    "Съешь ещё этих мягких булок\n",
    "done 😀🎉\n",
    `${"这是一份很长的说明文档，".repeat(1000)}\n`,
  ])("is recognised in text %#", (text) => {
    expect(decode(iconv.encode(text, encoding))).toMatchObject({ text, encoding });
  });

  it("is recognised when its last character is cut short", () => {
    expect(decode(iconv.encode(`${LOG}x`, encoding).subarray(0, -1))).toMatchObject({ text: LOG, encoding });
  });

  it("is left as it is in the caller's buffer", () => {
    const bytes = iconv.encode(LOG, encoding);
    decode(bytes);
    expect(bytes).toEqual(iconv.encode(LOG, encoding));
  });
});

describe("damaged text", () => {
  it.each([
    ["这是一份很长的说明文档，".repeat(20), "\n订单"],
    ["订单", "\n"],
    ["привет", "мир"],
    ["ok 👍", " fine"],
  ])("stays UTF-8 with a stray byte, in text %#", (before, after) => {
    const text = `${before}\ufffd${after}`;
    expect(decode(join(before, [0xff], after))).toMatchObject({ text, encoding: "utf8" });
  });

  it.each([
    ["utf8", "读取配置"],
    ["gbk", "读取配置"],
    ["shiftjis", "設定を読む"],
    ["euckr", "설정 파일"],
  ])("stays %s when its last character is cut short", (encoding, whole) => {
    const text = `${whole.slice(0, -1)}\ufffd`;
    expect(decode(iconv.encode(whole, encoding).subarray(0, -1))).toMatchObject({ text, encoding });
  });

  it("follows the body of a file, not a header in another encoding", () => {
    const header = iconv.encode("// 版权所有，保留一切权利\n".repeat(30), "gbk");
    expect(decode(join(header, "// 根据订单编号查询用户的收货地址\n".repeat(300))).encoding).toBe("utf8");
  });

  it.each([
    ["a late NUL", `${LOG.repeat(40)}\0needle`],
    ["a hole of NULs", `${LOG.repeat(40)}${"\0".repeat(4096)}needle`],
    ["controls but no NUL", "\x01\x02\x03\x04\x05\x06 needle é"],
    ["nothing in it", ""],
  ])("is text with %s", (_, text) => {
    expect(decode(Buffer.from(text))).toEqual({ text, encoding: "utf8", doubtful: false });
  });

  it("is text in a legacy encoding with controls but no NUL", () => {
    const text = "8=FIX\x0149=Zoë\x0156=\xa4\xa4\xfe\x0134=2\x0110=0\x01";
    expect(decode(Buffer.from(text, "latin1")).text).toContain("8=FIX");
  });

  it("does not take deep indents for UTF-16", () => {
    const text = `${`${" ".repeat(78)}|\n`.repeat(10)}café\0\n`;
    expect(decode(Buffer.from(text, "latin1"))).toMatchObject({ text, encoding: "windows1252" });
  });

  it("keeps all ASCII in an encoding that it cannot detect", () => {
    const bytes = iconv.encode(inCode("ფუნქციაmain აბრუნებს ნულს წარმატებისას"), "georgianps");
    const blank = (text) => text.replace(/[^\0-\x7f]/g, "?");
    expect(blank(decode(bytes).text)).toBe(blank(bytes.toString("latin1")));
  });
});

describe("a binary file", () => {
  const source = fs.readFileSync(import.meta.filename);
  it.each([
    ["ELF", join("\x7fELF", Buffer.alloc(500), "needle")],
    ["PNG", join([0x89], "PNG\r\n\x1a\n\0\0\0\rIHDR", noise(2000))],
    ["zip", join("PK\x03\x04\x14\0\0\0\x08\0", deflateRawSync(source))],
    ["gzip", gzipSync(source)],
    ["a text header and compressed data", join(LOG.repeat(40), deflateRawSync(source), [0])],
    ["random bytes", noise(4096)],
    ["random bytes without a NUL", noise(4096).filter((byte) => byte !== 0)],
    ["NULs", Buffer.alloc(64)],
    ["names between NULs", join("kernel\0drivers\0include\0scripts\0x\0")],
    ["small 16-bit numbers", Buffer.from(Uint16Array.from({ length: 200 }, (_, at) => at % 20).buffer)],
    ["UTF-32", iconv.encode("\ufeffneedle", "utf32le")],
  ])("has no text: %s", (_, bytes) => {
    expect(decode(bytes)).toBeUndefined();
  });

  it("stays binary under a setting for an 8-bit encoding", () => {
    expect(decode(gzipSync(source), { forced: "gbk" })).toBeUndefined();
  });
});

describe("hints", () => {
  const ambiguous = iconv.encode(inCode("以下"), "eucjp");
  const chinese = iconv.encode(inCode("根据订单编号查询用户的收货地址"), "gbk");

  it("are needed for the ambiguous file of these tests", () => {
    expect(decode(ambiguous)).toMatchObject({ encoding: "cp950", doubtful: true });
  });

  it.each([{ preferred: "eucjp" }, { neighbours: ["eucjp"] }])("settle a close call: %j", (hints) => {
    expect(decode(ambiguous, hints).encoding).toBe("eucjp");
  });

  it.each([
    "# -*- coding: euc-jp-unix -*-",
    "# vim: set fenc=euc-jp",
    '<meta charset="EUC-JP">',
    '<meta content="text/html; charset=euc-jp">',
    "<?xml version='1.0' encoding='EUC-JP'?>",
    '@charset "euc-jp";',
  ])("settle a close call when declared: %s", (declaration) => {
    expect(decode(join(`${declaration}\n`, ambiguous)).encoding).toBe("eucjp");
  });

  it.each(["utf8", "utf16le", "windows1252", "windows1251", "cp950", "shiftjis", "euckr"])(
    "do not make nonsense of Chinese as %s",
    (wrong) => {
      const bytes = join(`# coding: ${wrong}\n`, chinese);
      expect(decode(bytes, { preferred: wrong, neighbours: [wrong] }).encoding).toBe("gbk");
    },
  );

  it.each([
    ["macroman", "Le café est fermé à côté"],
    ["iso885915", "Le cœur coûte 5 €"],
    ["cp857", "Kullanıcı şifresi doğrulanıyor"],
    ["windows1251", "с"],
  ])("bring in %s, which is not detected otherwise", (encoding, comment) => {
    const text = inCode(comment);
    expect(decode(iconv.encode(text, encoding), { preferred: encoding })).toMatchObject({ text, encoding });
  });

  it("do not carry a rare alphabet over to a Western neighbour", () => {
    expect(decode(Buffer.from("très bien", "latin1"), { neighbours: ["iso88592"] }).text).toBe("très bien");
  });

  it("beat valid UTF-8 only when forced", () => {
    const bytes = iconv.encode("目前", "gbk");
    expect(decode(bytes, { preferred: "gbk" }).encoding).toBe("utf8");
    expect(decode(bytes, { forced: "gbk" })).toEqual({ text: "目前", encoding: "gbk", doubtful: false });
  });
});

describe("any bytes", () => {
  const encodings = ["utf8", "utf16le", "utf16be", "gb18030", "cp950", "shiftjis", "euckr", "windows1252"];
  const saved = fc
    .tuple(
      fc.constantFrom("\ufeff", "\0", "int x;\n", "設定文件", "설정", "é", LOG.repeat(30)),
      fc.constantFrom(...encodings),
    )
    .map(([text, encoding]) => iconv.encode(text, encoding));
  const files = fc.array(fc.oneof(saved, fc.uint8Array()), { maxLength: 4 }).map((parts) => join(...parts));
  const check = (property) => fc.assert(fc.property(files, property), { seed: 1, numRuns: 600 });

  it("give the same text again when the encoding found is forced", () => {
    check((bytes) => {
      const first = decode(bytes);
      fc.pre(first !== undefined);
      expect(decode(bytes, { forced: first.encoding })).toEqual({ ...first, doubtful: false });
    });
  });

  it("are plain ASCII exactly when they are ASCII with no NUL, and decoding changes nothing", () => {
    check((bytes) => {
      const unchanged = decode(bytes)?.text === bytes.toString("latin1");
      expect(isPlainAscii(bytes)).toBe(unchanged && bytes.every((byte) => byte > 0 && byte < 0x80));
    });
  });

  it("are UTF-8 when they are valid and have no NUL, whatever the hints", () => {
    const texts = fc.string({ unit: "binary" }).filter((text) => !/^\ufeff|\0/.test(text));
    const property = fc.property(texts, fc.constantFrom(...encodings), (text, preferred) => {
      expect(decode(Buffer.from(text), { preferred })).toEqual({ text, encoding: "utf8", doubtful: false });
    });
    fc.assert(property, { seed: 1 });
  });
});
