// Says in what form a file has a match, so that Replace can write the new text in the same one, or leave the match.
import type { EscapeKind, Match } from "../../../shared/search";
import type { Document } from "../../documents/document";
import { getConventions } from "../../documents/reading/conventions";
import type { Extent } from "../../match/finder";
import type { Subject } from "../../match/views";

type MatchForm = Pick<Match, "readsAs" | "escapes" | "wrapped">;

export function findMatchForm({ document, hasHiddenMatch }: Subject, { start, end }: Extent): MatchForm {
  const { units, notebook } = document;
  const reading = hasHiddenMatch || notebook ? document.reading : undefined;
  const kinds = new Set<EscapeKind>();
  let wrapped = false;
  for (const { sourceStart, sourceEnd } of reading?.map.listPieces(start, end) ?? []) {
    if (sourceStart < start || sourceEnd > end) return notebook ? { escapes: "mixed" } : {};
    const written = units.slice(sourceStart, sourceEnd);
    const kind = findEscapeKind(written, document);
    if (/[\r\n]/.test(written)) wrapped = true;
    else if (kind) kinds.add(kind);
  }
  if (reading && hasHiddenMatch && (wrapped || kinds.size > 0)) {
    const readsAs = reading.units.slice(reading.map.fromSource(start), reading.map.fromSource(end));
    return wrapped ? { readsAs, wrapped } : { readsAs, escapes: kinds.size > 1 ? "mixed" : [...kinds][0] };
  }
  // A notebook's rows show a cell's source, so a quote in the new text is meant for the cell, not for the JSON.
  return notebook && !/["\\]/.test(units.slice(start, end)) ? { escapes: "json" } : {};
}

/** Where a match ends with the variation selector that follows it, which would otherwise attach to the new text. */
export function includeSelector({ document: { units }, reading }: Subject, { start, end }: Extent): number {
  if (!reading || units.isAscii) return end;
  const selector = /^\p{VS}/u.exec(units.slice(end, end + 2))?.[0];
  return selector && !/^\p{VS}/u.test(units.slice(start, end)) ? end + selector.length : end;
}

function findEscapeKind(written: string, { language }: Document): EscapeKind | undefined {
  if (written.startsWith("&")) return "entities";
  if (written.startsWith("%")) return "percent";
  if (!written.startsWith("\\")) return undefined;
  const { backslashes } = getConventions(language);
  return backslashes === "properties" ? "properties" : backslashes ? "json" : "string";
}
