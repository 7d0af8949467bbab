// What `search` and `similar` share: printing a page or a listing, and reporting what it leaves out.
import type { PageParams, SearchResult } from "../../../shared/search";
import { formatCount } from "../../platform/format";
import type { HitSink } from "../../search/page";
import type { Folder } from "../folders";
import type { OutputFlags } from "../output-flags";
import { Listing } from "../output/listing";
import { type ListingFormat, resolveContext } from "../output/listing-format";
import { formatResult } from "../output/results";
import { EXIT, type Terminal } from "../output/terminal";

/** How a command prints its hits. */
interface Presentation {
  folders: Folder[];
  flags: OutputFlags;
  /** Without it, a page. */
  format?: ListingFormat;
}

/** A listing is printed as it comes, so it needs no limits. */
export function toPageParams({ flags, format }: Presentation): PageParams {
  const { offset, maxLines, maxCount } = flags;
  const limit = maxCount === 0 ? 0 : flags.limit;
  if (format) return { offset, limit: limit ?? Infinity, maxLines: maxLines ?? Infinity };
  const { before, after } = resolveContext(flags);
  return { offset, limit, maxLines: maxLines ?? maxCount, contextBefore: before, contextAfter: after };
}

/**
 * Runs a search, prints its hits and notices, and sets the exit status. Returns the result with the number of files
 * shown, or undefined if the reader left before a listing's end.
 */
export async function printHits<Result extends SearchResult>(
  terminal: Terminal,
  { folders, flags, format }: Presentation,
  search: (sink?: HitSink) => Promise<Result>,
): Promise<{ result: Result; shown: number } | undefined> {
  const listing = format && new Listing(format, folders, flags, terminal);
  const result = await (listing ? listing.print(search) : search());
  if (!result) return undefined;
  if (!listing) await terminal.print(formatResult(result, flags, folders, terminal));
  const shown = listing?.files ?? result.hits.length;
  // An empty partial result, as when a cluster did not answer, is an error: there may be hits.
  terminal.exitStatus = shown > 0 ? EXIT.ok : result.complete ? EXIT.noHits : EXIT.error;
  // JSON output already includes the notices.
  if (!flags.json) result.notices?.forEach(terminal.printMessage);
  return { result, shown };
}

/** Messages about the exact hits and lines that the page omits, and the related hits that it includes. */
export function buildRemarks(
  result: SearchResult,
  shown: number,
  flags: OutputFlags,
  terminal: Terminal,
): string[] {
  const { hits, total, totalIsExact, suggestion } = result;
  const related = hits.filter((hit) => hit.kind === "related").length;
  const offset = flags.offset ?? 0;
  const next = offset + shown;
  const remarks: string[] = [];
  if (related === 0 && next < total) {
    const all = `${totalIsExact ? "" : "about "}${formatCount(total, "file")}`;
    remarks.push(`Showing ${shown} of ${all}. For more, use --offset ${next} or a higher --limit.`);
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
  if (cut && !terminal.traits.stdout.isTTY && flags.maxLines === undefined) {
    remarks.push("Some files have more matching lines; --max-lines shows them.");
  }
  if (suggestion !== undefined) remarks.push(`Did you mean: ${suggestion}`);
  return remarks;
}
