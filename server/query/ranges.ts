// The values of size: and modified:, as single values, comparisons or ranges.
import { InputError } from "../platform/errors";
import { formatCount } from "../platform/format";

/** Bytes, or milliseconds since 1970. Both ends are included, and may be infinite. */
export interface Interval {
  min: number;
  max: number;
}

/** What one value covers: a date is a whole day. An age is an instant, and a larger age an earlier one. */
interface Extent extends Interval {
  isAge?: boolean;
}

/** A kind of value that can be compared: sizes, or times. */
interface Scale {
  read(text: string): Extent | undefined;
  /** Whether more typing could turn the text into a value. */
  isPrefix(text: string): boolean;
  format(value: number): string;
  /** Ends the error message "… is not". */
  expected: string;
}

const COMPARISON = /^([<>]=?)(.*)$/s;
const BRACKETED = /^([[{])\s*(\S+)\s+to\s+(\S+?)\s*([\]}])$/;
const FROM_INPUT_METHOD: Record<string, string> = { "《": "<", "》": ">", "【": "[", "】": "]", "。": "." };

/** Reads a value, a comparison, `a..b` or `[a TO b]`. Undefined while it is half typed. */
export function parseRange(field: string, written: string, scale: Scale): Interval | undefined {
  const text = written
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[《》【】。]/g, (character) => FROM_INPUT_METHOD[character]);
  const range = read(text, scale);
  if (range && range.min > range.max) throw new InputError(`${field}:${written} ends before it starts.`);
  if (range || isHalfTyped(text, scale)) return range;
  throw new InputError(`${field}:${written} is not ${scale.expected}. To search for it, put it in quotes.`);
}

export function describeRange({ min, max }: Interval, scale: Scale): string {
  const ends = [
    Number.isFinite(min) && `from ${scale.format(min)}`,
    Number.isFinite(max) && `up to ${scale.format(max)}`,
  ];
  return ends.filter(Boolean).join(" ") || "any";
}

function read(text: string, scale: Scale): Interval | undefined {
  const comparison = COMPARISON.exec(text);
  if (comparison) {
    const extent = scale.read(comparison[2]);
    return extent && compareWith(comparison[1], extent);
  }
  const bracketed = BRACKETED.exec(text);
  if (bracketed)
    return parseBetween(bracketed[2], bracketed[3], scale, bracketed[1] === "{", bracketed[4] === "}");
  const ends = text.split("..");
  if (ends.length === 2 && text !== "..") return parseBetween(ends[0], ends[1], scale, false, false);
  const extent = scale.read(text);
  return extent?.isAge ? compareWith("<=", extent) : extent;
}

function compareWith(operator: string, { min, max, isAge = false }: Extent): Interval {
  const isStrict = operator.length === 1;
  return operator.startsWith(">") === isAge
    ? { min: -Infinity, max: isStrict ? min - 1 : max }
    : { min: isStrict ? max + 1 : min, max: Infinity };
}

function parseBetween(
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
    ends.length < 2 && isFirstEndGood && (last === "" || last === "*" || hasValue || scale.isPrefix(last))
  );
}

const SIZE = /^(\d+(?:\.\d+)?|\.\d+) ?(?:([kmgt])(?:i?b)?|b)?$/;

export const SIZE_SCALE: Scale = {
  read(text) {
    const match = SIZE.exec(text);
    if (!match) return undefined;
    const bytes = Math.round(Number(match[1]) * 1024 ** " kmgt".indexOf(match.at(2) ?? " "));
    return { min: bytes, max: bytes };
  },
  isPrefix: (text) => /^[\d.]+[kmgt]i$/.test(text),
  format: (bytes) => formatCount(bytes, "byte"),
  expected: "a size such as >10kb, 1mb..2mb or [1kb TO 2mb]",
};

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

const AGE_UNITS: [names: string[], milliseconds: number][] = [
  [["s", "sec", "second", "seconds", "秒"], 1000],
  [["m", "min", "minute", "minutes", "分钟", "分鐘"], MINUTE],
  [["h", "hour", "hours", "小时", "小時"], 60 * MINUTE],
  [["d", "day", "days", "天"], DAY],
  [["w", "week", "weeks", "周", "週"], 7 * DAY],
  [["mo", "month", "months", "个月", "個月"], 30 * DAY],
  [["y", "year", "years", "年"], 365 * DAY],
];

const DAYS_AGO = new Map([
  ["today", 0],
  ["今天", 0],
  ["yesterday", 1],
  ["昨天", 1],
]);

const AGE = /^(\d+(?:\.\d+)?)(\D*)$/;
const DATE =
  /^(\d{4})(?:年|[-/.年](\d\d?)(?:月|[-/.月](\d\d?)[日号號]?(?:[t ](\d\d?):(\d\d)(?::(\d\d))?(z|[+-]\d\d:?\d\d)?)?)?)?$/;
const DATE_START = /^(?:\d{1,7}|\d{4}[-/.年](?:0|\d\d?[-/.月](?:0|\d\d?t[\d:]{0,8}(?:[+-][\d:]{0,4})?)?)?)$/;

/** Dates in local time, and ages counted back from `now`. */
export function timeScale(now: number): Scale {
  return {
    read: (text) => parseDayName(text, now) ?? parseDate(text) ?? parseAge(text, now),
    isPrefix(text) {
      const unit = AGE.exec(text)?.[2];
      const names = unit === undefined ? [...DAYS_AGO.keys()] : AGE_UNITS.flatMap(([all]) => all);
      return (
        DATE_START.test(text) ||
        (text.length < 8 && unit === "") ||
        names.some((name) => unit !== "" && name.startsWith(unit ?? text))
      );
    },
    format: formatLocalTime,
    expected: "a date such as 2026-01-31, today or yesterday, nor an age such as <7d",
  };
}

function formatLocalTime(milliseconds: number): string {
  const shifted = new Date(milliseconds - new Date(milliseconds).getTimezoneOffset() * 60_000);
  return Number.isNaN(shifted.getTime()) ? "long ago" : shifted.toISOString().slice(0, -5).replace("T", " ");
}

function parseDayName(text: string, now: number): Extent | undefined {
  const daysAgo = DAYS_AGO.get(text);
  if (daysAgo === undefined) return undefined;
  const today = new Date(now);
  return toExtent([today.getFullYear(), today.getMonth() + 1, today.getDate() - daysAgo]);
}

function parseAge(text: string, now: number): Extent | undefined {
  const match = AGE.exec(text);
  const unit = match && AGE_UNITS.find(([names]) => names.includes(match[2]));
  if (!unit) return undefined;
  const instant = Math.round(now - Number(match[1]) * unit[1]);
  return { min: instant, max: instant, isAge: true };
}

function parseDate(text: string): Extent | undefined {
  const match = DATE.exec(text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3"));
  if (!match) return undefined;
  const parts = match.slice(1, 7).filter(Boolean).map(Number);
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts;
  const isInCalendar = new Date(Date.UTC(year, month - 1, day)).getUTCMonth() === month - 1;
  if (!isInCalendar || year < 1000 || hour > 23 || minute > 59 || second > 59) return undefined;
  return toExtent(parts, match.at(7));
}

/** From the start of a year, month, day, minute or second to just before the next. */
function toExtent(parts: number[], zone?: string): Extent {
  const next = parts.with(-1, parts[parts.length - 1] + 1);
  return { min: toInstant(parts, zone), max: toInstant(next, zone) - 1 };
}

function toInstant(
  [year, month = 1, day = 1, hour = 0, minute = 0, second = 0]: number[],
  zone?: string,
): number {
  if (zone === undefined) return new Date(year, month - 1, day, hour, minute, second).getTime();
  const offset = zone === "z" ? 0 : Number(zone.slice(0, 3)) * 60 + Number(zone[0] + zone.slice(-2));
  return Date.UTC(year, month - 1, day, hour, minute - offset, second);
}
