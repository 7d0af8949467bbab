import fc from "fast-check";
import { expect, test } from "vitest";
import { fold, foldCharacters, foldedForms, FULL_FOLDING } from "../../../server/text/fold";
import { charClass } from "../../../server/text/tokens";
import { toUsualForm, unifyLookAlike } from "../../../server/text/variants";

test.each([
  ["case", "ΟΔΟΣ Straße", "οδος STRASSE"],
  ["width", "ＡＰＩ１ｶﾞ", "api1ガ"],
  ["ligatures", "ﬁle", "file"],
  ["Latin accents, composed or not", "Crème bru\u0302le\u0301e Łódź", "creme brulee lodz"],
  ["Greek accents", "άλφα", "αλφα"],
  ["Han variants", "網絡裡的資料庫", "网络里的资料库"],
  ["regional Han forms", "為爲 峯峰", "为为 峰峰"],
  ["decomposed Hangul and kana", "검색が".normalize("NFD"), "검색が"],
  ["forms in Japanese names", "髙﨑𠮷 渡邉 渡邊 澤 齋 濵", "高崎吉 渡辺 渡辺 沢 斎 浜"],
  ["radicals and their characters", "\u2ed3度 \u2f00 \u2ec4", "長度 一 西"],
  ["signs that encodings confuse", "9〜17 −1 ―∥ ・", "9～17 －1 —‖ ·"],
  ["typographic quotes and hyphens", "don’t “x” \u2011v", `don't "x" -v`],
  ["ё and е, composed or not", "Ёж отче\u0308т", "еж отчет"],
  ["Arabic and Persian letters", "أحمد یک", "احمد يك"],
])("folding joins %s", (_, left, right) => expect(fold(left)).toBe(fold(right)));

test.each([
  ["が", "か"],
  ["й", "и"],
  ["검", "거"],
  ["欠", "缺"],
  ["弁", "辨"],
  ["妳", "奶"],
  ["ー", "一"],
])("folding keeps %s apart from %s", (left, right) => {
  expect(fold(left)).not.toContain(fold(right));
  expect(fold(left.normalize("NFD"))).not.toContain(fold(right));
});

test("Han variants can stay apart, and ASCII capitals can stay", () => {
  expect(fold("網Ab", { hanVariants: false })).toBe("網ab");
  expect(fold("網Ab", { hanVariants: true, keepAsciiCase: true })).toBe("网Ab");
});

test("folding as the first release did keeps look-alikes, and differs in nothing else", () => {
  const first = { hanVariants: true, keepLookAlikes: true };
  expect(foldedForms("髙〜\u2ed3Е\u0308網Ａb", first)).toEqual(["髙〜\u2ed3ё网ab", "髙〜\u2ed3е\u0308网ab"]);
  expect(fold("網Ab", { ...first, keepAsciiCase: true })).toBe("网Ab");
});

test("a look-alike or variant folds to a representative of its own class", () => {
  const wrong = [];
  for (let codePoint = 0x80; codePoint < 0x30000; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    const usual = toUsualForm(unifyLookAlike(character));
    const isSettled = toUsualForm(unifyLookAlike(usual)) === usual;
    if (!isSettled || charClass(usual.codePointAt(0)) !== charClass(codePoint)) wrong.push(character);
  }
  expect(wrong).toEqual([]);
});

test("every two characters that a case-insensitive scan takes as equal fold alike", () => {
  const apart = [];
  for (let codePoint = 0; codePoint < 0x1f000; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    for (const other of [character.toLowerCase(), character.toUpperCase()]) {
      if (other === character || !new RegExp(`^\\u{${codePoint.toString(16)}}$`, "iu").test(other)) continue;
      if (foldCharacters(other, FULL_FOLDING) !== foldCharacters(character, FULL_FOLDING))
        apart.push(character);
    }
  }
  expect(apart).toEqual([]);
});

test("a piece of a text is still a piece of one of its folded forms", () => {
  const text = fc.string({
    unit: fc.constantFrom(..."aΣİßﬁｶﾞか\u3099\u0301\u0345и\u0306ᄀ\u1161\u11a8網𠮷™ "),
  });
  fc.assert(
    fc.property(text, text, text, (before, piece, after) => {
      const forms = foldedForms(before + piece + after);
      expect(foldedForms(piece).some((wanted) => forms.some((form) => form.includes(wanted)))).toBe(true);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("composing only where marks stand gives what composing the whole text does", () => {
  const text = fc.string({
    unit: fc.constantFrom(..."1½…ｶﾞか\u3099\ufe0e\u0306иᄀ\u1161\u11a8𠮷🔎\u{1d165}ำ㈎\n"),
  });
  fc.assert(
    fc.property(text, (source) => {
      expect(fold(source)).toBe(foldCharacters(source, FULL_FOLDING).normalize("NFC"));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
