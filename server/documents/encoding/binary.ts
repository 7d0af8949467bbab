/** Whether a file is binary depends on this many bytes at its start, and on nothing after them. */
export const HEAD_BYTES = 8192;

/** A NUL before this offset never belongs to 8-bit text. The editor draws the same line. */
const EARLY_BYTES = 512;

/** Compressed data has 9% of control bytes; text has next to none. */
const MAX_CONTROL_SHARE = 0.02;
const MAX_STRAY_CONTROLS = 2;

/** Bell to carriage return, DOS's end of file and escape all occur in logs and old sources. */
export function isControl(code: number): boolean {
  return code < 0x07 || (code > 0x0d && code < 0x20 && code !== 0x1a && code !== 0x1b);
}

/** NULs are not counted: a crash leaves a run of them in a log that is still worth searching. */
function isFullOfControls(head: Buffer): boolean {
  let controls = 0;
  let others = 0;
  for (const byte of head) {
    if (!isControl(byte)) others++;
    else if (byte !== 0) controls++;
  }
  return controls > Math.max(MAX_STRAY_CONTROLS, others * MAX_CONTROL_SHARE);
}

/** True when a NUL shows that the bytes are not 8-bit text. They may still be UTF-16. */
export function hasBinaryNul(bytes: Buffer): boolean {
  const head = getHead(bytes);
  const nul = head.indexOf(0);
  return nul >= 0 && (nul < EARLY_BYTES || isFullOfControls(head));
}

/** For bytes without a NUL, which ripgrep would search: true only if they look like noise in two ways. */
export function looksRandom(bytes: Buffer): boolean {
  const head = getHead(bytes);
  return isFullOfControls(head) && head.filter((byte) => byte >= 0x80).length > head.length / 3;
}

export function getHead(bytes: Buffer): Buffer {
  return bytes.length > HEAD_BYTES ? bytes.subarray(0, HEAD_BYTES) : bytes;
}
