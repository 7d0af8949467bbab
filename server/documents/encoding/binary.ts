/** Only this many bytes at a file's start decide whether it is binary. */
export const HEAD_BYTES = 8192;

/** A NUL before this offset rules out 8-bit text. VS Code uses the same limit. */
const EARLY_BYTES = 512;

/** About 9% of the bytes in compressed data are control bytes; text has almost none. */
const MAX_CONTROL_SHARE = 0.02;
const MAX_STRAY_CONTROLS = 2;

/** Excludes bell to carriage return, DOS's end of file and escape, which all occur in logs and old sources. */
export function isControl(code: number): boolean {
  return code < 0x07 || (code > 0x0d && code < 0x20 && code !== 0x1a && code !== 0x1b);
}

/** NULs are not counted: a crash can leave a run of them in a log that should still be searchable. */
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

/**
 * Whether bytes without a NUL are binary. ripgrep would search them, so two signs are required: many control
 * bytes and many high bytes.
 */
export function looksRandom(bytes: Buffer): boolean {
  const head = getHead(bytes);
  return isFullOfControls(head) && head.filter((byte) => byte >= 0x80).length > head.length / 3;
}

export function getHead(bytes: Buffer): Buffer {
  return bytes.length > HEAD_BYTES ? bytes.subarray(0, HEAD_BYTES) : bytes;
}
