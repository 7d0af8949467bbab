// What `search` and `similar` share: asking for a page, printing it, and saying what it leaves out.
import { LIMITS } from "../../../shared/limits";
import type { PageParams, SearchResult } from "../../../shared/search";
import { EXIT } from "../exit-status";
import type { Folder } from "../folders";
import { listsEveryHit, type OutputFlags } from "../output-flags";
import { counted } from "../output/quantities";
import { formatResult } from "../output/results";
import { print, say } from "../output/streams";

export function pageParamsOf(flags: OutputFlags): PageParams {
  const { offset, limit, maxLines, context } = flags;
  if (!listsEveryHit(flags)) return { offset, limit, maxLines, context };
  // Lines are counted only when one is asked for.
  const lines = flags.vimgrep ? (maxLines ?? LIMITS.linesPerFile) : flags.count ? 1 : 0;
  return { offset, limit: limit ?? LIMITS.pageFiles, maxLines: lines, wholeLines: flags.vimgrep };
}

export async function printResult(
  folders: Folder[],
  result: SearchResult,
  flags: OutputFlags,
): Promise<void> {
  await print(formatResult(result, flags, folders));
  reportOutcome(result, flags);
}

/** Sets the exit status, and says what was cut or could not be reached. */
export function reportOutcome(result: SearchResult, flags: OutputFlags): void {
  // With a cluster that did not answer, "no hits" would be a claim that nobody has checked.
  process.exitCode = result.hits.length > 0 ? EXIT.ok : result.complete ? EXIT.noHits : EXIT.error;
  // JSON carries these itself.
  if (!flags.json) result.notices?.forEach(say);
}

/** Sentences on the exact hits and lines that the page leaves out, and on the related hits that it holds. */
export function remarksOn(result: SearchResult, flags: OutputFlags): string[] {
  const { hits, total, totalIsExact, suggestion } = result;
  const related = hits.filter((hit) => hit.kind === "related").length;
  const offset = flags.offset ?? 0;
  const next = offset + hits.length;
  const remarks: string[] = [];
  if (related === 0 && next < total) {
    const all = `${totalIsExact ? "" : "about "}${counted(total, "file")}`;
    remarks.push(`Showing ${hits.length} of ${all}. For more, use --offset ${next} or a higher --limit.`);
  }
  if (related > 0) {
    const which =
      related === hits.length
        ? "every file shown is"
        : `the last ${related} shown ${related > 1 ? "are" : "is"}`;
    remarks.push(`${counted(total, "exact hit")}; ${which} only related (--no-related leaves them out).`);
  }
  const cut = hits.some((hit) => hit.kind === "exact" && hit.lineCount > hit.lines.length);
  // A terminal shows this beneath each file.
  if (cut && !process.stdout.isTTY && !listsEveryHit(flags) && flags.maxLines === undefined) {
    remarks.push("Some files have more matching lines; --max-lines shows them.");
  }
  if (suggestion !== undefined) remarks.push(`Did you mean: ${suggestion}`);
  return remarks;
}
