// Cuts an independent reader's text into pieces that a user might search for.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { sortByHash } from "../ranking/sampling.mjs";

const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ーｰ]`;
const WORD = String.raw`(?:(?!${UNSPACED}|[ﾞﾟ])[\p{L}\p{M}\p{Nd}]){2,}`;
/** Three to eight characters of Chinese or Japanese, or two or three words with a space between each. */
const PIECE = new RegExp(`(?:${UNSPACED}[ﾞﾟ]?){3,8}|${WORD}(?: ${WORD}){1,2}`, "gu");

/** For each file `{ pieces }`, up to `count` different ones as `{ text, location }`, or the reader's `{ error }`. */
export function samplePieces(files, count) {
  const script = path.join(import.meta.dirname, "independent_readers.py");
  const output = execFileSync("python3", ["-W", "ignore", script, ...files], {
    encoding: "utf8",
    maxBuffer: 2 ** 29,
  });
  return output
    .trimEnd()
    .split("\n")
    .map((line) => {
      const { texts, error } = JSON.parse(line);
      if (error) return { error };
      const pieces = new Map(
        texts.flatMap(([whole, location]) =>
          (whole.match(PIECE) ?? []).map((text) => [text, { text, location }]),
        ),
      );
      return { pieces: sortByHash([...pieces.values()], ({ text }) => text).slice(0, count) };
    });
}
