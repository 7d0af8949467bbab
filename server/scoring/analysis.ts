// What a document brings to its score whatever the query. Both backends index this, so that they rank alike.
import type { Document } from "../documents/document";
import { joinDefinedNames } from "../documents/outline/definitions";
import { FILE_WEIGHT } from "./weights";

const MAX_FOREIGN_LENGTH = 100_000;

interface Analysis {
  /** Multiplies the file's score. */
  weight: number;
  /** The headings and defined names that earn PROMINENCE, one to a line. */
  prominentText: string;
  /** That text is headings. No language has both. */
  hasHeadings: boolean;
}

export function analyzeDocument(document: Document): Analysis {
  const weight = FILE_WEIGHT[document.kind];
  const { language, hasHeadings } = document;
  if (!earnsProminence(document)) return { weight, prominentText: "", hasHeadings };
  const prominentText = hasHeadings
    ? document.headings.map(({ start, end }) => document.text.slice(start, end)).join("\n")
    : joinDefinedNames(document, language);
  return { weight, prominentText, hasHeadings };
}

/**
 * A name that only a library or a generated file defines should still lead there, and the file's weight keeps it behind
 * the project's own. Their headings are not sought, nor the thousands of names in a large generated table.
 */
export function earnsProminence({ kind, hasHeadings, units }: Document): boolean {
  if (kind === "authored") return true;
  return kind !== "minified" && !hasHeadings && units.length <= MAX_FOREIGN_LENGTH;
}
