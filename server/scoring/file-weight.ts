import type { FileKind } from "../documents/file-kind";
import { FILE_WEIGHT } from "./weights";

const KINDS = Object.keys(FILE_WEIGHT) as FileKind[];

/** An index stores a file's weight, and not its kind. A cluster keeps the weight in single precision. */
export function findKindByWeight(weight: number): FileKind {
  return KINDS.find((kind) => Math.fround(FILE_WEIGHT[kind]) === Math.fround(weight)) ?? "authored";
}
