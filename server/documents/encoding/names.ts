/** VS Code's encoding ids, each with its other usual names in lower case and without punctuation. */
const ALIASES: Readonly<Record<string, readonly string[]>> = {
  utf8: ["cp65001", "utf8mb4", "ascii", "usascii"],
  utf8bom: ["utf8sig", "utf8withbom"],
  utf16le: ["utf16", "ucs2", "ucs2le", "cp1200"],
  utf16be: ["ucs2be", "cp1201"],
  gbk: ["cp936", "ms936", "windows936", "xgbk"],
  gb2312: ["euccn", "gb231280"],
  gb18030: ["cp54936"],
  cp950: ["big5", "ms950", "windows950"],
  big5hkscs: ["cp951"],
  shiftjis: ["sjis", "xsjis", "cp932", "ms932", "windows932", "windows31j", "mskanji"],
  eucjp: ["ujis", "xeucjp", "cp51932"],
  euckr: ["cp949", "ms949", "windows949", "uhc", "ksc5601", "ksc56011987"],
  windows874: ["cp874", "tis620"],
  windows1250: ["cp1250"],
  windows1251: ["cp1251"],
  windows1252: ["cp1252"],
  windows1253: ["cp1253"],
  windows1254: ["cp1254"],
  windows1255: ["cp1255"],
  windows1256: ["cp1256"],
  windows1257: ["cp1257"],
  windows1258: ["cp1258"],
  iso88591: ["latin1"],
  iso88592: ["latin2"],
  iso88593: ["latin3"],
  iso88594: ["latin4"],
  iso88595: [],
  iso88596: [],
  iso88597: [],
  iso88598: [],
  iso88599: ["latin5"],
  iso885910: ["latin6"],
  iso885911: [],
  iso885913: ["latin7"],
  iso885914: ["latin8"],
  iso885915: ["latin9"],
  iso885916: ["latin10"],
  cp437: ["ibm437"],
  cp850: ["ibm850"],
  cp852: ["ibm852"],
  cp857: ["ibm857"],
  cp865: ["ibm865"],
  cp866: ["ibm866"],
  cp1125: ["ibm1125"],
  koi8r: [],
  koi8u: [],
  koi8ru: [],
  koi8t: [],
  macroman: ["macintosh"],
};

/** VS Code's id for an encoding's name, however it is usually spelt. */
export function toEncodingId(name: string): string | undefined {
  if (Object.hasOwn(ALIASES, name)) return name;
  const plain = name.toLowerCase().replace(/[-_.:\s]/g, "");
  if (Object.hasOwn(ALIASES, plain)) return plain;
  return Object.keys(ALIASES).find((id) => ALIASES[id].includes(plain));
}

export function isUtf16(encoding: string | undefined): boolean {
  return encoding === "utf16le" || encoding === "utf16be";
}

export function isLegacy(encoding: string): boolean {
  return !encoding.startsWith("utf");
}

/** What the parts of a file that are in its main encoding are in: a part has no byte-order mark. */
export function toPartEncoding(encoding: string): string {
  return encoding === "utf8bom" ? "utf8" : encoding;
}
