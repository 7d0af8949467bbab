const KANA = Array.from({ length: 0x3f }, (_, index) => String.fromCharCode(0xff61 + index));
const HALF_WIDTH = new Map(KANA.map((kana) => [kana.normalize("NFKD"), kana]));

/** Japanese as older programs write it, with half-width katakana. */
export function toHalfWidth(text) {
  return text.replace(/[\u30a1-\u30fc]/g, (kana) =>
    [...kana.normalize("NFD")].map((part) => HALF_WIDTH.get(part) ?? part).join(""),
  );
}
