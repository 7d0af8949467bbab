import type { SearchParams, SearchResult, SortOrder } from "../../../shared/search";
import { SKIP_REASON } from "../../documents/skip-reasons";
import type { CommandSession } from "../../engine/command-session";
import { PARAMS_SCHEMAS } from "../../engine/validation/params";
import { validate } from "../../engine/validation/schemas";
import { InputError } from "../../platform/errors";
import { formatCount } from "../../platform/format";
import { parseAlternatives } from "../../query/parse";
import { asksForCase } from "../../query/smart-case";
import { type ClusterFlags, parseClusterFlags } from "../cluster-commands";
import type { OutputFlags } from "../output-flags";
import { chooseListing, hasOneSidedContext } from "../output/listing-format";
import { EXIT, type Terminal } from "../output/terminal";
import { resolveSearchPaths, type SearchPaths } from "../search-paths";
import type { SettingFlags } from "../setting-flags";
import { type Invocation, withSession } from "../with-session";
import { buildRemarks, printHits, toPageParams } from "./page";

export interface SearchFlags extends OutputFlags, SettingFlags, ClusterFlags {
  regexp?: string[];
  fixedStrings?: boolean;
  regex?: boolean;
  caseRule?: "case-sensitive" | "ignore-case" | "smart-case";
  wordRegexp?: boolean;
  glob?: string[];
  type?: string[];
  typeNot?: string[];
  typeAdd?: string[];
  typeList?: boolean;
  related: boolean;
  sort?: SortOrder;
}

const FIRST_PAGE = { offset: undefined, limit: undefined, maxLines: undefined, related: false };

export async function search(
  queries: string[],
  args: string[],
  flags: SearchFlags,
  invocation: Invocation,
): Promise<void> {
  const { terminal } = invocation;
  const asked = { ...toSearchParams(queries, flags), ...(await toFileParams(flags)) };
  const params = validate(PARAMS_SCHEMAS["xun/search"], asked, "");
  const remote = parseClusterFlags(flags);
  const paths = args.length > 0 || remote ? args : ["."];
  const { folders, files, parents, errors } = resolveSearchPaths(paths, terminal);
  if (errors.length > 0 && errors.length === paths.length) throw new InputError(errors.join("\n"));
  errors.forEach(terminal.printMessage);
  const hasOnlyFiles = folders.length === 0 && !remote;
  const format = chooseListing(flags, terminal.traits.stdout.isTTY, hasOnlyFiles ? paths.length : 0);
  const presentation = { folders: [...folders, ...parents], flags, format };
  Object.assign(params, toPageParams(presentation), format && { related: false });
  // A matching line must keep its indentation to line up with its context.
  const settingFlags = hasOneSidedContext(flags) ? { ...flags, keepLineStart: true } : flags;
  let early: SearchResult | undefined;
  const prepare = async (session: CommandSession): Promise<void> => {
    // A listing, named files and a cluster need a search of their own, for which a first page warms up.
    if (format || files.size > 0 || remote)
      await session.searchEarly({ ...params, ...FIRST_PAGE }, terminal.signal);
    else early = await session.searchEarly(params, terminal.signal);
  };
  await withSession(invocation, { folders, flags: settingFlags, remote, prepare }, async (session) => {
    const hasBadFile = await addFiles(session, files, hasOnlyFiles, terminal);
    const printed = await printHits(
      terminal,
      presentation,
      async (sink) => early ?? session.search(params, terminal.signal, sink),
    );
    if (hasBadFile || errors.length > 0) terminal.exitStatus = EXIT.error;
    if (!printed || flags.json || flags.maxCount === 0) return;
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

/** Reports each file that cannot be searched. Returns whether that makes the command fail. */
async function addFiles(
  session: CommandSession,
  files: SearchPaths["files"],
  hasOnlyFiles: boolean,
  terminal: Terminal,
): Promise<boolean> {
  const failures = await session.files.add([...files.keys()], terminal.signal);
  for (const [file, { reason }] of failures)
    terminal.printMessage(`${files.get(file) ?? file} was not searched: ${reason}.`);
  // A shell's * takes in binary files too, so those are an error only if there is nothing else.
  if (hasOnlyFiles && failures.size === files.size) return true;
  return [...failures.values()].some(({ reason }) => reason !== SKIP_REASON.binary);
}

function toSearchParams(queries: string[], flags: SearchFlags): SearchParams {
  const { caseRule, maxCount, related, sort, facets, explain } = flags;
  const mode = flags.fixedStrings ? "literal" : flags.regex ? "regex" : "query";
  return {
    query: queries[0],
    alternatives: queries.slice(1),
    mode,
    caseSensitive:
      caseRule === "smart-case"
        ? asksForCase(parseAlternatives(queries, mode).root)
        : caseRule === "case-sensitive",
    wholeWord: flags.wordRegexp,
    firstLines: maxCount === 0 ? undefined : maxCount,
    related,
    sort,
    facets,
    explain,
  };
}

async function toFileParams(flags: SearchFlags): Promise<Partial<SearchParams>> {
  const { glob = [], type = [], typeNot = [], typeAdd } = flags;
  const include = glob.filter((pattern) => !pattern.startsWith("!"));
  const exclude = glob.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  if (type.length + typeNot.length === 0) return { include, exclude };
  const { findTypeGlobs } = await import("../file-types");
  const [includeNames, excludeNames] = [type, typeNot].map((names) => findTypeGlobs(names, typeAdd));
  // As in ripgrep, a glob that chooses files overrules the types.
  return include.length > 0 ? { include, exclude } : { exclude, includeNames, excludeNames };
}
