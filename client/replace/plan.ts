import { type CancellationToken, l10n, Range, type TextDocument, window, WorkspaceEdit } from "vscode";
import type { Hit, Match } from "../../shared/search";
import { loadDocument, getDefaultEncoding } from "../editors/open-hit";
import { formatDisplayPath } from "../search/places";

interface ReplacePlan {
  edit: WorkspaceEdit;
  /** The path and line of each match whose text is no longer what the search found. */
  staleLocations: string[];
  unticked: number;
}

/** One edit for all the matches that are still as they were found. */
export async function planReplacement(
  hits: Hit[],
  getReplacement: (match: Match) => string,
  isSpelledAsQuery: (match: Match) => boolean,
  cancellation: CancellationToken,
): Promise<ReplacePlan> {
  const plan: ReplacePlan = { edit: new WorkspaceEdit(), staleLocations: [], unticked: 0 };
  const label = l10n.t("Replace");
  const ticked = { label, needsConfirmation: false };
  const unticked = { label: l10n.t("Written differently from the query"), needsConfirmation: true };
  for (const hit of hits) {
    if (cancellation.isCancellationRequested) break;
    const document = await loadAndKeepOpen(hit).catch(() => undefined);
    for (const match of getVisibleMatches(hit)) {
      const range = new Range(match.start.line, match.start.character, match.end.line, match.end.character);
      if (document && hasTextAt(document, range, match.text)) {
        const metadata = isSpelledAsQuery(match) ? ticked : unticked;
        plan.edit.replace(document.uri, range, getReplacement(match), metadata);
        if (metadata === unticked) plan.unticked++;
      } else plan.staleLocations.push(`${formatDisplayPath(hit)}:${match.start.line + 1}`);
    }
  }
  // The preview opens only for a change that needs confirmation, and shows such changes unticked. Where there
  // is none, this one, which does nothing and is not listed, opens the preview.
  const first = plan.edit.entries().at(0);
  if (first && plan.unticked === 0)
    plan.edit.createFile(first[0], { ignoreIfExists: true }, { label, needsConfirmation: true });
  return plan;
}

/** The matches that start on a line which the user has not dismissed. */
function getVisibleMatches({ matches = [], lines }: Hit): Match[] {
  const visibleLines = new Set(lines.map(({ line }) => line));
  return matches.filter(({ start }) => visibleLines.has(start.line));
}

/** The editor drops a document that has no tab, and would then read it again in its usual encoding and ruin it. */
async function loadAndKeepOpen(hit: Hit): Promise<TextDocument> {
  const document = await loadDocument(hit);
  if (document.encoding !== getDefaultEncoding(document.uri)) {
    await window.showTextDocument(document, { preview: false, preserveFocus: true });
  }
  return document;
}

/** The editor gives a document one kind of line end, whatever the file has. */
function hasTextAt(document: TextDocument, range: Range, text: string): boolean {
  const normalizeEol = (lines: string): string => lines.replace(/\r\n?/g, "\n");
  return (
    document.validateRange(range).isEqual(range) &&
    normalizeEol(document.getText(range)) === normalizeEol(text)
  );
}
