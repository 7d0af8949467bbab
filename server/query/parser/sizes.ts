import type { Scale } from "./ranges";

const SIZE = /^(\d+(?:\.\d+)?|\.\d+) ?(?:([kmgt])(?:i?b)?|b)?$/;

export const SIZE_SCALE: Scale = {
  read(text) {
    const match = SIZE.exec(text);
    if (!match) return undefined;
    const bytes = Math.round(Number(match[1]) * 1024 ** " kmgt".indexOf(match.at(2) ?? " "));
    return { min: bytes, max: bytes };
  },
  couldBegin: (text) => /^[\d.]+[kmgt]i$/.test(text),
  expected: "a size such as >10kb, 1mb..2mb or [1kb TO 2mb]",
};
