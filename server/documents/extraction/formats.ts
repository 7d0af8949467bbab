// The formats that have a reader. Every thread loads this, so it imports none of them.

const EXTENSIONS = {
  pdf: ["pdf"],
  docx: ["docx", "docm", "dotx", "dotm"],
  xlsx: ["xlsx", "xlsm", "xltx", "xltm"],
  pptx: ["pptx", "pptm", "potx", "potm", "ppsx", "ppsm"],
  odt: ["odt", "ott"],
  ods: ["ods", "ots"],
  odp: ["odp", "otp"],
  epub: ["epub"],
  // Not .dot, which in a repository is Graphviz.
  doc: ["doc"],
  xls: ["xls", "xlt"],
};

export type DocumentFormat = keyof typeof EXTENSIONS;

const FORMATS = new Map(
  Object.entries(EXTENSIONS).flatMap(([format, extensions]) =>
    extensions.map((extension) => [`.${extension}`, format as DocumentFormat]),
  ),
);

/** By the name alone. */
export function detectDocumentFormat(path: string): DocumentFormat | undefined {
  return FORMATS.get(path.slice(path.lastIndexOf(".")).toLowerCase());
}
