/**
 * Whether a match is the query but for letter case and the kind of line end. A search also folds Han variants, width
 * and accents, which can be other words: in Japanese, 机 is a desk and 機 a machine.
 */
export function differsOnlyInCase(text: string, query: string): boolean {
  const pattern = query
    .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
    .replace(/\r\n?|\n/g, String.raw`(?:\r\n?|\n)`);
  return new RegExp(`^${pattern}$`, "iu").test(text);
}
