import type { SearchParams, SortOrder } from "../../../shared/search";
import { PARAMS_SCHEMAS } from "../../engine/validation/params";
import { validate } from "../../engine/validation/schemas";
import { formatCount } from "../../platform/format";
import { type ClusterFlags, parseClusterFlags } from "../cluster-commands";
import { resolveFolders } from "../folders";
import { listsEveryHit, type OutputFlags } from "../output-flags";
import type { SettingFlags } from "../setting-flags";
import { type Invocation, withSession } from "../with-session";
import { buildRemarks, printHits, toPageParams } from "./page";

export interface SearchFlags extends OutputFlags, SettingFlags, ClusterFlags {
  fixedStrings?: boolean;
  regex?: boolean;
  caseSensitive?: boolean;
  wordRegexp?: boolean;
  glob?: string[];
  related: boolean;
  sort?: SortOrder;
  facets?: boolean;
  explain?: boolean;
}

export async function search(
  query: string,
  folderArgs: string[],
  flags: SearchFlags,
  invocation: Invocation,
): Promise<void> {
  const { terminal } = invocation;
  const params = {
    ...validate(PARAMS_SCHEMAS["xun/search"], toSearchParams(query, flags), ""),
    ...toPageParams(flags),
  };
  const remote = parseClusterFlags(flags);
  const folders = remote && folderArgs.length === 0 ? [] : resolveFolders(folderArgs, terminal);
  await withSession(invocation, { folders, flags, remote }, async (session) => {
    const printed = await printHits(terminal, folders, flags, (sink) =>
      session.search(params, terminal.signal, sink),
    );
    if (!printed || flags.json) return;
    const { result, shown } = printed;
    buildRemarks(result, shown, flags, terminal).forEach(terminal.printMessage);
    const { skipped } = session.status();
    if (result.total === 0 && skipped > 0) {
      terminal.printMessage(
        `${formatCount(skipped, "file")} could not be searched; "xun status --skipped" says why.`,
      );
    }
  });
}

function toSearchParams(query: string, flags: SearchFlags): SearchParams {
  const { caseSensitive, sort, facets, explain, glob = [] } = flags;
  return {
    query,
    mode: flags.fixedStrings ? "literal" : flags.regex ? "regex" : "query",
    caseSensitive,
    wholeWord: flags.wordRegexp,
    related: flags.related && !listsEveryHit(flags),
    include: glob.filter((pattern) => !pattern.startsWith("!")),
    exclude: glob.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1)),
    sort,
    facets,
    explain,
  };
}
