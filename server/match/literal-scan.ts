// Texts and phrases, found by the kernel.
import { CARRIAGE_RETURN, type CodeUnits, LINE_FEED, Needle } from "../kernels/code-units";
import { charClass, SPACE } from "../text/tokens";
import { FINDS_NOTHING, type Scan } from "./finder";

/** Returns where `next` starts after a gap that begins at `offset`, or -1. */
type GapRule = (units: CodeUnits, offset: number, next: Needle) => number;

const afterLineBreak: GapRule = (units, offset, next) => {
  const lineFeed = units.charCodeAt(offset) === CARRIAGE_RETURN ? offset + 1 : offset;
  return units.charCodeAt(lineFeed) === LINE_FEED && units.startsWith(next, lineFeed + 1) ? lineFeed + 1 : -1;
};

const afterWhiteSpace: GapRule = (units, offset, next) => {
  for (let at = offset; at < units.length && charClass(units.array[at]) === SPACE;)
    if (units.startsWith(next, ++at)) return at;
  return -1;
};

/** Matches a text. A line break in it matches both LF and CRLF. */
export function compileTextScan(text: string, ignoresCase: boolean): Scan {
  if (text === "") return () => FINDS_NOTHING;
  if (text.includes("\n")) return compileSequenceScan(text.split(/\r?\n/), afterLineBreak, ignoresCase);
  const needle = new Needle(text, ignoresCase);
  return ({ units }) =>
    (from, found) => {
      found.start = units.find(needle, from);
      found.end = found.start + text.length;
      return found.start >= 0;
    };
}

/** Matches the words in order, separated by any white space. */
export function compilePhraseScan(words: string[], ignoresCase: boolean): Scan {
  return words.length === 1
    ? compileTextScan(words[0], ignoresCase)
    : compileSequenceScan(words, afterWhiteSpace, ignoresCase);
}

/** Only a text that starts with a line break has an empty first piece. */
function compileSequenceScan(pieces: string[], skipGap: GapRule, ignoresCase: boolean): Scan {
  const [first, ...rest] = pieces.map((piece) => new Needle(piece, ignoresCase));
  const startsWithBreak = pieces[0] === "";
  const anchor = startsWithBreak ? new Needle("\n", false) : first;
  return ({ units }) =>
    (from, found) => {
      for (let at = units.find(anchor, from); at >= 0; at = units.find(anchor, at + 1)) {
        let end = at + first.units.length;
        for (let index = 0; index < rest.length && end >= 0; index++) {
          const start = skipGap(units, end, rest[index]);
          end = start < 0 ? -1 : start + rest[index].units.length;
        }
        if (end < 0) continue;
        const takesCarriageReturn = startsWithBreak && at > from && units.array[at - 1] === CARRIAGE_RETURN;
        found.start = takesCarriageReturn ? at - 1 : at;
        found.end = end;
        return true;
      }
      return false;
    };
}
