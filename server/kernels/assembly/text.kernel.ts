// The loops that every searched text passes through. They share one memory, which kernels/text-kernel.ts lays out.
export { findRewrite } from "./text/rewrites";
export { countLineEnds, findBreak, findLastBreak, findSets, findText } from "./text/scan";
export { decodeUtf8, mapUnits } from "./text/unicode";

/** The first byte that the caller may use. */
export function heapBase(): usize {
  return __heap_base;
}
