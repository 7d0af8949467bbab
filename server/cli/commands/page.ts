// Paging for `search` and `similar`: requesting pages, printing a result, and reporting what it leaves out.
import { LIMITS } from "../../../shared/limits";
import type { PageParams, SearchParams, SearchResult } from "../../../shared/search";
import { formatCount } from "../../platform/format";
import type { Folder } from "../folders";
import { listsEveryHit, type OutputFlags } from "../output-flags";
import { formatResult } from "../output/results";
import { EXIT, print, printMessage } from "../output/terminal";

export function toPageParams(flags: OutputFlags): PageParams {
  const { offset, limit, maxLines, context } = flags;
  if (!listsEveryHit(flags)) return { offset, limit, maxLines, context };
  // --count asks for one line, because the engine counts lines only if it returns some.
  const lines = flags.vimgrep ? (maxLines ?? LIMITS.linesPerFile) : flags.count ? 1 : 0;
  return { offset, limit: limit ?? LIMITS.pageFiles, maxLines: lines, wholeLines: flags.vimgrep };
}

/** Merges every page from `params.offset` on into one result, which is incomplete if any page is. */
export async function searchAllPages(
  searchPage: (page: SearchParams) => Promise<SearchResult>,
  params: SearchParams,
  wantsMore: () => boolean,
): Promise<SearchResult> {
  const limit = LIMITS.pageFiles;
  const pages: SearchResult[] = [];
  for (let offset = params.offset ?? 0; ; offset += limit) {
    const page = await searchPage({ ...params, offset, limit });
    pages.push(page);
    const hasMore = page.hits.length === limit || offset + limit < page.total;
    if (hasMore && wantsMore()) continue;
    return {
      ...page,
      hits: pages.flatMap(({ hits }) => hits),
      complete: pages.every(({ complete }) => complete),
      notices: [...new Set(pages.flatMap(({ notices = [] }) => notices))],
    };
  }
}

export async function printResult(
  folders: Folder[],
  result: SearchResult,
  flags: OutputFlags,
): Promise<void> {
  await print(formatResult(result, flags, folders));
  reportOutcome(result, flags);
}

/** Sets the exit status, and prints the notices about truncated or partial results. */
export function reportOutcome(result: SearchResult, flags: OutputFlags): void {
  // An empty partial result, as when a cluster did not answer, is an error: there may be hits.
  process.exitCode = result.hits.length > 0 ? EXIT.ok : result.complete ? EXIT.noHits : EXIT.error;
  // JSON output already includes the notices.
  if (!flags.json) result.notices?.forEach(printMessage);
}

/** Messages about the exact hits and lines that the page omits, and the related hits that it includes. */
export function buildRemarks(result: SearchResult, flags: OutputFlags): string[] {
  const { hits, total, totalIsExact, suggestion } = result;
  const related = hits.filter((hit) => hit.kind === "related").length;
  const offset = flags.offset ?? 0;
  const next = offset + hits.length;
  const remarks: string[] = [];
  if (related === 0 && next < total) {
    const all = `${totalIsExact ? "" : "about "}${formatCount(total, "file")}`;
    remarks.push(`Showing ${hits.length} of ${all}. For more, use --offset ${next} or a higher --limit.`);
  }
  if (related > 0) {
    const which =
      related === hits.length
        ? "every file shown is"
        : `the last ${related} shown ${related > 1 ? "are" : "is"}`;
    remarks.push(`${formatCount(total, "exact hit")}; ${which} only related (--no-related leaves them out).`);
  }
  const cut = hits.some((hit) => hit.kind === "exact" && hit.lineCount > hit.lines.length);
  // On a terminal, each file already shows how many lines were left out.
  if (cut && !process.stdout.isTTY && !listsEveryHit(flags) && flags.maxLines === undefined) {
    remarks.push("Some files have more matching lines; --max-lines shows them.");
  }
  if (suggestion !== undefined) remarks.push(`Did you mean: ${suggestion}`);
  return remarks;
}
