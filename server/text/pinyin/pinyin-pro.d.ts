declare module "pinyin-pro/dist/esm/data/dict1.mjs" {
  /** Each character's readings, the usual one first, with spaces between: by UTF-16 unit, or by string if astral. */
  const characters: { NumberDICT: string[]; StringDICT: Map<string, string> };
  export default characters;
}

declare module "pinyin-pro/dist/esm/data/dict*" {
  /** Words to their syllables, with spaces between. */
  const words: Record<string, string>;
  export default words;
}
