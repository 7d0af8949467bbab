// Folded texts as the kernel looks for them in atoms and compounds.
import type { LookupKernel, Pattern } from "../../../kernels/lookup";

/** Longer needles are truncated: the rest would hardly narrow the search, and could be slow to compare. */
const MAX_NEEDLE_BYTES = 96;
/** As many as the kernel's marks of an atom have room for. */
const MAX_PIECES = 12;

/** `starts` and `ends` anchor the text to the atom's start and end. */
export function writeAtomPattern(
  kernel: LookupKernel,
  text: string,
  starts: boolean,
  ends: boolean,
): Pattern {
  return kernel.writePattern(text, starts, ends, MAX_NEEDLE_BYTES);
}

/** The patterns of the pieces between a text's underscores. */
export function writeCompoundPattern(
  kernel: LookupKernel,
  text: string,
  starts: boolean,
  ends: boolean,
): { pieces: number; count: number; ends: boolean; hasText: boolean } {
  const all = text.split("_");
  const kept = all.slice(0, MAX_PIECES);
  const patterns = kept.map((piece, index) =>
    writeAtomPattern(kernel, piece, starts || index > 0, ends || index < all.length - 1),
  );
  return {
    pieces: kernel.writeInts(patterns),
    count: kept.length,
    ends: ends && all.length <= MAX_PIECES,
    hasText: kept.some((piece) => piece !== ""),
  };
}

/** Whether the pattern of an atom or compound leaves some of the text out. */
export function isTruncated(text: string): boolean {
  const pieces = text.split("_");
  return pieces.length > MAX_PIECES || pieces.some((piece) => Buffer.byteLength(piece) > MAX_NEEDLE_BYTES);
}
