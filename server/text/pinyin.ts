import type { Pinyin } from "./pinyin/reader";

export type { Pinyin };

let loading: Promise<Pinyin> | undefined;

/** The tables take time and memory, so they are read at the first call and not before. */
export function loadPinyin(): Promise<Pinyin> {
  return (loading ??= import("./pinyin/reader").then(({ Pinyin }) => new Pinyin()));
}
