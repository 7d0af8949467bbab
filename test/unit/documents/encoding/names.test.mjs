import { describe, expect, it } from "vitest";
import { decode } from "../../../../server/documents/encoding/decode.ts";
import { toEncodingId } from "../../../../server/documents/encoding/names.ts";

const EDITOR_IDS =
  `utf8 utf8bom utf16le utf16be windows1252 iso88591 iso88593 iso885915 macroman cp437 windows1256
  iso88596 windows1257 iso88594 iso885914 windows1250 iso88592 cp852 windows1251 cp866 cp1125 iso88595 koi8r koi8u
  iso885913 windows1253 iso88597 windows1255 iso88598 iso885910 iso885916 windows1254 iso88599 cp857 windows1258 gbk
  gb18030 cp950 big5hkscs shiftjis eucjp euckr windows874 iso885911 koi8ru koi8t gb2312 cp865 cp850`.split(
    /\s+/,
  );

describe("toEncodingId", () => {
  it.each([
    ["UTF-8", "utf8"],
    ["utf-8-sig", "utf8bom"],
    ["UTF-16BE", "utf16be"],
    ["Shift_JIS", "shiftjis"],
    ["Windows-31J", "shiftjis"],
    ["GB2312", "gb2312"],
    ["CP936", "gbk"],
    ["big5", "cp950"],
    ["Big5-HKSCS", "big5hkscs"],
    ["ks_c_5601-1987", "euckr"],
    ["latin1", "iso88591"],
    ["ISO-8859-15", "iso885915"],
  ])("takes %s for %s", (name, id) => {
    expect(toEncodingId(name)).toBe(id);
  });

  it.each(["", "klingon", "base64", "constructor", "__proto__"])("does not know %j", (name) => {
    expect(toEncodingId(name)).toBeUndefined();
  });

  it.each(EDITOR_IDS)("keeps the editor's %s, which can be decoded", (id) => {
    expect(toEncodingId(id)).toBe(id);
    expect(decode(Buffer.of(0xb0, 0xa1), { forced: id }).encoding).toBe(id.replace("bom", ""));
  });
});
