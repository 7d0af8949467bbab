// Shows a spreadsheet's numbers and dates as its cells do.
import { format, isDateFormat } from "numfmt";

const ISO_DATE = "yyyy-mm-dd";
const CJK_DATE = 'yyyy"年"m"月"d"日"';
const CJK_MONTH = 'yyyy"年"m"月"';
const CJK_DAY = 'm"月"d"日"';
const CJK_MINUTES = 'h"时"mm"分"';
const CJK_SECONDS = 'h"时"mm"分"ss"秒"';

/**
 * The formats that a workbook names by number alone. Some depend on the reader's system: the short date is given as in
 * ISO 8601, currencies without a sign, and the East Asian dates as in Chinese.
 */
const BUILT_IN: [pattern: string, ...ids: number[]][] = [
  ["0", 1],
  ["0.00", 2],
  ["#,##0", 3, 5, 6, 41, 42],
  ["#,##0.00", 4, 7, 8, 43, 44],
  ["0%", 9],
  ["0.00%", 10],
  ["0.00E+00", 11],
  ["# ?/?", 12],
  ["# ??/??", 13],
  [ISO_DATE, 14],
  ["d-mmm-yy", 15],
  ["d-mmm", 16],
  ["mmm-yy", 17],
  ["h:mm AM/PM", 18],
  ["h:mm:ss AM/PM", 19],
  ["h:mm", 20],
  ["h:mm:ss", 21],
  ["yyyy-mm-dd h:mm", 22],
  [CJK_MONTH, 27, 36, 50, 52, 57],
  [CJK_DAY, 28, 29, 51, 53, 54, 56, 58],
  ["m-d-yy", 30],
  [CJK_DATE, 31],
  [CJK_MINUTES, 32, 34, 55],
  [CJK_SECONDS, 33, 35],
  ["#,##0;(#,##0)", 37, 38],
  ["#,##0.00;(#,##0.00)", 39, 40],
  ["mm:ss", 45],
  ["[h]:mm:ss", 46],
  ["mm:ss.0", 47],
  ["##0.0E+0", 48],
];
const PATTERNS = new Map(BUILT_IN.flatMap(([pattern, ...ids]) => ids.map((id) => [id, pattern])));

const DAYS_FROM_1900_TO_1904 = 1462;
/** Excel keeps no more, so further digits are the noise of binary fractions. */
const SIGNIFICANT_DIGITS = 15;

export function findBuiltInPattern(id: number): string | undefined {
  return PATTERNS.get(id);
}

/** With no pattern, or one that shows nothing of it, a number has all its digits. */
export function formatNumber(value: number, pattern: string | undefined, isFrom1904: boolean): string {
  const shown =
    pattern === undefined || /^(?:general|@)$/i.test(pattern) ? "" : apply(pattern, value, isFrom1904);
  return /^[\s#]*$/.test(shown) ? String(Number(value.toPrecision(SIGNIFICANT_DIGITS))) : shown;
}

function apply(pattern: string, value: number, isFrom1904: boolean): string {
  // A length of time, such as [h]:mm, has no epoch.
  const isShifted = isFrom1904 && isDateFormat(pattern) && !/\[[hms]+\]/i.test(pattern);
  return format(pattern, isShifted ? value + DAYS_FROM_1900_TO_1904 : value, { throws: false, nbsp: false });
}
