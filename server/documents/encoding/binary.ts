import { isControl, LINE_FEED } from "./character-kinds";

/** Only this many bytes at a file's start decide whether it is binary. */
export const HEAD_BYTES = 8192;

/** For a NUL before this offset, VS Code does not open a file as 8-bit text. */
export const EARLY_BYTES = 512;

/** About 9% of the bytes in compressed data are control bytes; text has almost none. */
const MAX_CONTROL_SHARE = 0.02;
const MAX_STRAY_CONTROLS = 2;

/** Among the early bytes. Names or fields with a NUL after each have more, and no line ends. */
const STRAY_NULS = { max: 8, minTextBytesEach: 4, freeEvery: 64 };

/** Three NULs in a row are padding or a number. UTF-16 text does not have them either. */
const HOLE = Buffer.alloc(3);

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

/** True when a NUL suggests that the bytes are not 8-bit text. They may still be UTF-16, or have stray NULs. */
export function hasBinaryNul(bytes: Buffer): boolean {
  const head = getHead(bytes);
  const nul = head.indexOf(0);
  return nul >= 0 && (nul < EARLY_BYTES || isFullOfControls(head));
}

export function hasEarlyNul(bytes: Buffer): boolean {
  return bytes.subarray(0, EARLY_BYTES).includes(0);
}

/** True for the header of most binary formats, and for no text. It spares them a closer look. */
export function hasHoleInFirstLine(head: Buffer): boolean {
  const hole = head.indexOf(HOLE);
  return hole >= 0 && hole < EARLY_BYTES && !head.subarray(0, hole).includes(LINE_FEED);
}

/** Whether 8-bit bytes have no control byte early on, few later, and at most a few stray NULs or runs of them. */
export function hasControlsOfText(head: Buffer): boolean {
  if (isFullOfControls(head)) return false;
  const early = head.subarray(0, EARLY_BYTES);
  const count = { runs: 0, lines: 1, text: 0 };
  for (let at = 0; at < early.length; at++) {
    const byte = early[at];
    if (byte === 0) count.runs += Number(early[at - 1] !== 0);
    else if (isControl(byte)) return false;
    else {
      count.text++;
      count.lines += Number(byte === LINE_FEED);
    }
  }
  const allowed = Math.min(
    count.lines + count.text / STRAY_NULS.freeEvery,
    count.text / STRAY_NULS.minTextBytesEach,
  );
  return count.runs <= Math.min(allowed, STRAY_NULS.max);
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
