import { type CancellationToken, l10n, Range, type TextDocument, window, WorkspaceEdit } from "vscode";
import type { Hit, Match } from "../../shared/search";
import { readableDocument, usualEncoding } from "../editors/open-hit";
import { displayPath } from "../search/places";

interface Plan {
  edit: WorkspaceEdit;
  /** The path and line of each match whose text is no longer what the search found. */
  changed: string[];
  unticked: number;
}

/** One edit for all the matches that are still as they were found. */
export async function planReplacement(
  hits: Hit[],
  replacementFor: (match: Match) => string,
  isAsTyped: (match: Match) => boolean,
  cancellation: CancellationToken,
): Promise<Plan> {
  const plan: Plan = { edit: new WorkspaceEdit(), changed: [], unticked: 0 };
  const label = l10n.t("Replace");
  const ticked = { label, needsConfirmation: false };
  const unticked = { label: l10n.t("Written differently from the query"), needsConfirmation: true };
  for (const hit of hits) {
    if (cancellation.isCancellationRequested) break;
    const document = await heldDocument(hit).catch(() => undefined);
    for (const match of keptMatches(hit)) {
      const range = new Range(match.start.line, match.start.character, match.end.line, match.end.character);
      if (document && stillHolds(document, range, match.text)) {
        const metadata = isAsTyped(match) ? ticked : unticked;
        plan.edit.replace(document.uri, range, replacementFor(match), metadata);
        if (metadata === unticked) plan.unticked++;
      } else plan.changed.push(`${displayPath(hit)}:${match.start.line + 1}`);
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
function keptMatches({ matches = [], lines }: Hit): Match[] {
  const kept = new Set(lines.map(({ line }) => line));
  return matches.filter(({ start }) => kept.has(start.line));
}

/** The editor drops a document that has no tab, and would then read it again in its usual encoding and ruin it. */
async function heldDocument(hit: Hit): Promise<TextDocument> {
  const document = await readableDocument(hit);
  if (document.encoding !== usualEncoding(document.uri)) {
    await window.showTextDocument(document, { preview: false, preserveFocus: true });
  }
  return document;
}

/** The editor gives a document one kind of line end, whatever the file has. */
function stillHolds(document: TextDocument, range: Range, text: string): boolean {
  const unified = (lines: string): string => lines.replace(/\r\n?/g, "\n");
  return document.validateRange(range).isEqual(range) && unified(document.getText(range)) === unified(text);
}
