import { describe, expect, it } from "vitest";
import { EncodingHints } from "../../../../server/documents/encoding/hints.ts";
import { InputError } from "../../../../server/platform/errors.ts";

const hintsWith = (encodings = {}, preferredEncoding = "") =>
  new EncodingHints({ encodings, preferredEncoding });
const sure = (encoding) => ({ encoding, doubtful: false });

describe("the encodings setting", () => {
  it.each([
    ["*.c", "a.c", true],
    ["*.c", "src/.hidden/a.c", true],
    ["*.c", "a.cpp", false],
    ["*.{c,h}", "src/a.h", true],
    ["old/**", "old/x/.a", true],
    ["old/**", "src/old/a", false],
    ["old/", "src/old/a", true],
    ["/old", "old/a", true],
    ["/old", "src/old/a", false],
    ["./old/*.c", "old/a.c", true],
    ["src/*.c", "src/deep/a.c", false],
    ["src/*", "src/deep/a.c", true],
  ])("with %s forces %s: %s", (glob, path, matches) => {
    expect(hintsWith({ [glob]: "Shift_JIS" }).for(path).forced).toBe(matches ? "shiftjis" : undefined);
  });

  it("is decided by its first matching glob", () => {
    const hints = hintsWith({ "tw/**": "big5", "**": "gbk" });
    expect([hints.for("tw/a").forced, hints.for("cn/a").forced]).toEqual(["cp950", "gbk"]);
  });

  it.each([
    [{ "*.c": "klingon" }, /unknown encoding "klingon" for "\*\.c"/],
    [{ "": "gbk" }, /glob for "gbk" is empty/],
  ])("is refused with the cause: %j", (encodings, cause) => {
    expect(() => hintsWith(encodings)).toThrow(InputError);
    expect(() => hintsWith(encodings)).toThrow(cause);
  });
});

describe("the editor's encoding", () => {
  it("is preferred, unless it is unknown", () => {
    expect(hintsWith({}, "GBK").for("a")).toEqual({ preferred: "gbk" });
    expect(hintsWith({}, "klingon").for("a")).toEqual({});
  });
});

describe("neighbours", () => {
  it("are those of the nearest folder that has any", () => {
    const hints = hintsWith();
    hints.record("cn/src/a.c", sure("gbk"));
    hints.record("jp/a.c", sure("eucjp"));
    expect(hints.for("cn/doc/b.c").neighbours).toEqual(["gbk"]);
    expect(hints.for("jp/b.c").neighbours).toEqual(["eucjp"]);
    expect(hints.for("b.c").neighbours).toEqual(["gbk", "eucjp"]);
  });

  it("leave out Unicode, doubtful guesses and forced files", () => {
    const hints = hintsWith({ "*.bat": "gbk" });
    hints.record("a.c", sure("utf16le"));
    hints.record("b.c", { encoding: "euckr", doubtful: true });
    hints.record("c.bat", sure("gbk"));
    expect(hints.for("d.c").neighbours).toBeUndefined();
  });

  it("are forgotten for the folders seen longest ago", () => {
    const hints = hintsWith();
    hints.record("first/a.c", sure("euckr"));
    for (let folder = 0; folder < 5000; folder++) hints.record(`${folder}/a.c`, sure("gbk"));
    expect(hints.for("first/b.c").neighbours).toEqual(["euckr", "gbk"]);
    expect(hints.for("4999/b.c").neighbours).toEqual(["gbk"]);
  });
});
