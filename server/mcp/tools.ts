// What each tool does: from its checked arguments to a search, and from the result to the answer's text.
import { LIMITS } from "../../shared/limits";
import type { PageParams, SearchParams, SearchResult } from "../../shared/search";
import type { Searcher } from "../engine/sharing/searcher";
import { InputError } from "../platform/errors";
import {
  formatCounts,
  formatFilePage,
  formatLinePage,
  summarizeDefinitions,
  summarizeSearch,
} from "./answers";
import { type Arguments, DEFAULTS, DEFINITION_DEFAULTS } from "./declarations";
import type { ConfinedFolders } from "./folders";

/** More would rarely fit in an answer, so no more is fetched, whatever is asked for. */
const MAX_FETCHED = { files: 200, lines: 100 };

type Paging = Pick<PageParams, "limit" | "offset" | "maxLines" | "context">;

/** What a path argument names, by the URI that it is indexed under. */
interface Target {
  uri: string;
  isFolder: boolean;
}

export class Tools {
  constructor(
    private readonly searcher: Searcher,
    private readonly folders: ConfinedFolders,
  ) {}

  search(args: Arguments<"search">, signal: AbortSignal): Promise<string> {
    return this.answer(args, (result) => summarizeSearch(result, args), signal);
  }

  async definitions({ name, ...args }: Arguments<"definitions">, signal: AbortSignal): Promise<string> {
    const query = toDefinitionQuery(name.trim());
    return this.answer(
      { ...DEFINITION_DEFAULTS, ...args, query, related: false },
      summarizeDefinitions,
      signal,
    );
  }

  async count({ path, ...params }: Arguments<"count">, signal: AbortSignal): Promise<string> {
    const target = await this.resolveTarget(path, signal);
    return formatCounts(await this.searcher.count({ ...params, within: target?.uri }, signal), params);
  }

  async similar({ path, text, ...paging }: Arguments<"similar">, signal: AbortSignal): Promise<string> {
    if (Boolean(path) === Boolean(text))
      throw new InputError("Give either a path or a text to compare with.");
    const target = await this.resolveTarget(path, signal);
    if (target?.isFolder)
      throw new InputError(`${this.folders.display(target.uri)} is a folder, not a file.`);
    const source = target ? { uri: target.uri } : { text };
    const result = await this.searcher.similar({ ...source, ...toFilePageParams(paging) }, signal);
    const keywords = result.keywords.join(", ");
    const summary = keywords === "" ? "It has no telling words." : `Compared by these words: ${keywords}`;
    return this.formatFiles(result, [summary], paging);
  }

  private async answer(
    { path, ...params }: Arguments<"search">,
    summarize: (result: SearchResult) => string[],
    signal: AbortSignal,
  ): Promise<string> {
    const target = await this.resolveTarget(path, signal);
    const listsLines = target?.isFolder === false && params.maxLines !== 0;
    const page = listsLines ? toLinePageParams(params) : toFilePageParams(params);
    const result = await this.searchExactFirst({ ...params, ...page, within: target?.uri }, signal);
    const hit = result.hits.at(0);
    if (!listsLines || !hit) return this.formatFiles(result, summarize(result), params);
    return formatLinePage(result, hit, {
      summary: summarize(result),
      offset: params.offset ?? 0,
      limit: params.maxLines ?? Infinity,
      displayPath: (uri) => this.folders.display(uri),
    });
  }

  /** Beside exact hits, loose ones mostly fill an agent's context, so there it has to ask for them. */
  private async searchExactFirst(params: SearchParams, signal: AbortSignal): Promise<SearchResult> {
    if (params.related === undefined && (params.mode ?? "query") === "query") {
      const result = await this.searcher.search({ ...params, loose: false }, signal);
      if (result.total > 0) return result;
    }
    return this.searcher.search(params, signal);
  }

  private formatFiles(result: SearchResult, summary: string[], paging: Paging): string {
    return formatFilePage(result, {
      summary,
      offset: paging.offset ?? 0,
      limit: getFileLimit(paging),
      displayPath: (uri) => this.folders.display(uri),
    });
  }

  /** A file must be in the index: an agent may not read one that a rule leaves out, such as .env. */
  private async resolveTarget(path: string | undefined, signal: AbortSignal): Promise<Target | undefined> {
    if (!path) return undefined;
    const { uri, realUri, isFolder } = this.folders.resolve(path);
    // A file is indexed under its real path, and under a link's only if a rule leaves the real one out.
    if (isFolder || (realUri !== uri && (await this.searcher.why(realUri, signal)).indexed))
      return { uri: realUri, isFolder };
    const { indexed, reason } = await this.searcher.why(uri, signal);
    if (!indexed) throw new InputError(`${path} is not searched. ${reason}`);
    return { uri, isFolder };
  }
}

function getFileLimit({ limit = DEFAULTS.limit }: Paging): number {
  return Math.min(limit, MAX_FETCHED.files);
}

function toFilePageParams(paging: Paging): PageParams {
  const { offset, maxLines = DEFAULTS.maxLines, context = DEFAULTS.context } = paging;
  // One file more tells whether there is a next page.
  return {
    offset,
    limit: getFileLimit(paging) + 1,
    maxLines: Math.min(maxLines, MAX_FETCHED.lines),
    context,
  };
}

/** The engine gives a file's best lines and has no offset among them, so each page fetches them all. */
function toLinePageParams({ context = DEFAULTS.context }: Paging): PageParams {
  return { offset: 0, limit: 1, maxLines: LIMITS.agentFileLines, context };
}

function toDefinitionQuery(name: string): string {
  if (!/^[^\s"“”]+$/.test(name))
    throw new InputError(
      `name must be one name, such as Cart or Cart.add, with no space or quote (got "${name}").`,
    );
  return `def:${name.replace(/^def:(?!:)/, "")}`;
}
