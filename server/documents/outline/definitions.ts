// The names that a file defines, as the index wants them. It runs on every file, so it makes no outline if it can help it.
import { joinAsciiNames } from "../../kernels/outline";
import { type CodeOutline, isDefinition } from "./code-outline";
import { findSyntaxTable } from "./languages/tables";

interface Source {
  readonly path: string;
  readonly text: string;
  readonly asciiBytes: Buffer | undefined;
  readonly outline: CodeOutline;
}

/** One to a line, in no order. */
export function joinDefinedNames(source: Source, language: string): string {
  const table = findSyntaxTable(language, source.path);
  if (!table?.hasShapes) return "";
  const { asciiBytes } = source;
  if (asciiBytes) return joinAsciiNames(asciiBytes, table.bytes);
  const { text } = source;
  return source.outline.symbols
    .filter(isDefinition)
    .map(({ start, end }) => text.slice(start, end))
    .join("\n");
}
