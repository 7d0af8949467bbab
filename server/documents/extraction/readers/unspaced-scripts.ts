// Chinese and Japanese put no spaces between words, so layout must not add any. Korean does put them.

/** With their punctuation and full-width forms, and either half of a Han character beyond the first plane. */
const UNSPACED =
  /[\u2e80-\u312f\u3190-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uff9f\ud840-\ud8bf\udc00-\udfff]/;

/** Takes one UTF-16 code unit. */
export function isUnspaced(unit: string): boolean {
  return UNSPACED.test(unit);
}
