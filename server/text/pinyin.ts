import type { Pinyin } from "./pinyin/matcher";
import type { PinyinReading } from "./pinyin/syllables";

export type { Pinyin, PinyinReading };

let loading: Promise<Pinyin> | undefined;

/** The pinyin tables cost time and memory, so they are loaded on the first call. */
export function loadPinyin(): Promise<Pinyin> {
  return (loading ??= import("./pinyin/matcher").then(({ Pinyin }) => new Pinyin()));
}
