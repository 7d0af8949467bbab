import { InputError } from "../../platform/errors";

/** Both ends are included. */
interface Interval {
  min: number;
  max: number;
}

/** What one value covers: a date is a whole day. An age is an instant, and a larger age an earlier one. */
export interface Extent extends Interval {
  isAge?: boolean;
}

/** A kind of value that can be compared: sizes, or times. */
export interface Scale {
  read(text: string): Extent | undefined;
  /** Whether typing on could make a value of this. */
  couldBegin(text: string): boolean;
  /** Completes "… is not". */
  expected: string;
}

const COMPARISON = /^([<>]=?)(.*)$/s;
const BRACKETED = /^([[{])\s*(\S+)\s+to\s+(\S+?)\s*([\]}])$/;
const FROM_INPUT_METHOD: Record<string, string> = { "《": "<", "》": ">", "【": "[", "】": "]", "。": "." };

/** Reads a value, a comparison, `a..b` or `[a TO b]`. Undefined while it is half typed. */
export function rangeOf(field: string, written: string, scale: Scale): Interval | undefined {
  const text = written
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[《》【】。]/g, (character) => FROM_INPUT_METHOD[character]);
  const range = read(text, scale);
  if (range && range.min > range.max) throw new InputError(`${field}:${written} ends before it starts.`);
  if (range || isHalfTyped(text, scale)) return range;
  throw new InputError(`${field}:${written} is not ${scale.expected}. To search for it, put it in quotes.`);
}

function read(text: string, scale: Scale): Interval | undefined {
  const comparison = COMPARISON.exec(text);
  if (comparison) {
    const extent = scale.read(comparison[2]);
    return extent && compared(comparison[1], extent);
  }
  const bracketed = BRACKETED.exec(text);
  if (bracketed)
    return between(bracketed[2], bracketed[3], scale, bracketed[1] === "{", bracketed[4] === "}");
  const ends = text.split("..");
  if (ends.length === 2 && text !== "..") return between(ends[0], ends[1], scale, false, false);
  const extent = scale.read(text);
  return extent?.isAge ? compared("<=", extent) : extent;
}

function compared(operator: string, { min, max, isAge = false }: Extent): Interval {
  const isStrict = operator.length === 1;
  return operator.startsWith(">") === isAge
    ? { min: -Infinity, max: isStrict ? min - 1 : max }
    : { min: isStrict ? max + 1 : min, max: Infinity };
}

function between(
  from: string,
  to: string,
  scale: Scale,
  skipFrom: boolean,
  skipTo: boolean,
): Interval | undefined {
  const [low, high] = [from, to].map((end, index): Extent | undefined => {
    const open = index === 0 ? -Infinity : Infinity;
    return end === "" || end === "*" ? { min: open, max: open } : scale.read(end);
  });
  if (!low || !high) return undefined;
  // People write two ages in either order.
  const [first, last] = low.isAge && high.isAge && low.min > high.min ? [high, low] : [low, high];
  return { min: skipFrom ? first.max + 1 : first.min, max: skipTo ? last.min - 1 : last.max };
}

function isHalfTyped(text: string, scale: Scale): boolean {
  const ends = text.replace(/^(?:[<>]=?|[[{])/, "").split("..");
  const last = (ends.pop() ?? "").replace(/\.$/, "");
  const isFirstEndGood = ends.every((end) => end === "" || scale.read(end));
  const hasValue = text !== last && scale.read(last) !== undefined;
  return (
    ends.length < 2 && isFirstEndGood && (last === "" || last === "*" || hasValue || scale.couldBegin(last))
  );
}
