import type { Extent, Scale } from "./ranges";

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
    read: (text) => dayNamed(text, now) ?? dateOf(text) ?? ageOf(text, now),
    couldBegin(text) {
      const unit = AGE.exec(text)?.[2];
      const names = unit === undefined ? [...DAYS_AGO.keys()] : AGE_UNITS.flatMap(([all]) => all);
      return (
        DATE_START.test(text) ||
        (text.length < 8 && unit === "") ||
        names.some((name) => unit !== "" && name.startsWith(unit ?? text))
      );
    },
    expected: "a date such as 2026-01-31, today or yesterday, nor an age such as <7d",
  };
}

function dayNamed(text: string, now: number): Extent | undefined {
  const daysAgo = DAYS_AGO.get(text);
  if (daysAgo === undefined) return undefined;
  const today = new Date(now);
  return extentOf([today.getFullYear(), today.getMonth() + 1, today.getDate() - daysAgo]);
}

function ageOf(text: string, now: number): Extent | undefined {
  const match = AGE.exec(text);
  const unit = match && AGE_UNITS.find(([names]) => names.includes(match[2]));
  if (!unit) return undefined;
  const instant = Math.round(now - Number(match[1]) * unit[1]);
  return { min: instant, max: instant, isAge: true };
}

function dateOf(text: string): Extent | undefined {
  const match = DATE.exec(text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3"));
  if (!match) return undefined;
  const parts = match.slice(1, 7).filter(Boolean).map(Number);
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts;
  const isInCalendar = new Date(Date.UTC(year, month - 1, day)).getUTCMonth() === month - 1;
  if (!isInCalendar || year < 1000 || hour > 23 || minute > 59 || second > 59) return undefined;
  return extentOf(parts, match.at(7));
}

/** From the start of a year, month, day, minute or second to just before the next. */
function extentOf(parts: number[], zone?: string): Extent {
  const next = parts.with(-1, parts[parts.length - 1] + 1);
  return { min: instantOf(parts, zone), max: instantOf(next, zone) - 1 };
}

function instantOf(
  [year, month = 1, day = 1, hour = 0, minute = 0, second = 0]: number[],
  zone?: string,
): number {
  if (zone === undefined) return new Date(year, month - 1, day, hour, minute, second).getTime();
  const offset = zone === "z" ? 0 : Number(zone.slice(0, 3)) * 60 + Number(zone[0] + zone.slice(-2));
  return Date.UTC(year, month - 1, day, hour, minute - offset, second);
}
