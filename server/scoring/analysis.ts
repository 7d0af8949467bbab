// What a document brings to its score whatever the query. Both backends index this, so that they rank alike.
import type { Document } from "../documents/document";
import { joinDefinedNames } from "../documents/outline/definitions";
import { hasHeadings as languageHasHeadings } from "../documents/outline/headings";
import { FILE_WEIGHT } from "./weights";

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
  const { language } = document;
  const hasHeadings = languageHasHeadings(language);
  if (!earnsProminence(document)) return { weight, prominentText: "", hasHeadings };
  const prominentText = hasHeadings
    ? document.headings.map(({ start, end }) => document.text.slice(start, end)).join("\n")
    : joinDefinedNames(document, language);
  return { weight, prominentText, hasHeadings };
}

/** Users rarely look for the definitions in generated, minified or vendored files. */
export function earnsProminence({ kind }: Document): boolean {
  return kind === "authored";
}
