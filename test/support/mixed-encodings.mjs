import iconv from "iconv-lite";

/**
 * A file's bytes and its text, from pieces: a string for UTF-8, `[encoding, text]`, or an array of bytes that have no
 * text, such as a byte-order mark.
 */
export function saveMixed(...pieces) {
  const saved = pieces.map((piece) => {
    if (typeof piece === "string") return { bytes: Buffer.from(piece), text: piece };
    const [encoding, text] = piece;
    if (typeof encoding === "number") return { bytes: Buffer.from(piece), text: "" };
    return { bytes: encoding === "iso2022jp" ? shift(text) : iconv.encode(text, encoding), text };
  });
  return {
    bytes: Buffer.concat(saved.map(({ bytes }) => bytes)),
    text: saved.map(({ text }) => text).join(""),
  };
}

/** For a text with no ASCII in it. */
function shift(text) {
  return Buffer.from(`\x1b$B${iconv.encode(text, "eucjp").toString("ascii")}\x1b(B`);
}
