// Search for other programs: the extension's API, and a language model tool built on it.

import {
  type CancellationToken,
  type Disposable,
  l10n,
  LanguageModelTextPart,
  LanguageModelToolResult,
  lm,
  MarkdownString,
} from "vscode";
import { findBestLine } from "../../shared/hit-lines";
import { ENGLISH_WORDING } from "../../shared/locations";
import type { Hit, SearchParams, SearchResult } from "../../shared/search";
import type { Status } from "../../shared/status";
import type { Server } from "../connection/server";
import { buildListing } from "../listing/listing";
import { formatFullPath } from "../search/labels";
import { describePlace } from "../search/places";

const DEFAULT_LIMIT = 10;
const MAX_LIMIT = 50;

/** What other extensions get from `activate()`. */
export interface XunApi {
  search(params: SearchParams, cancellation?: CancellationToken): Promise<SearchResult>;
  status(): Promise<Status>;
}

export function createApi(server: Server): XunApi {
  return {
    search: (params, cancellation) => server.request("xun/search", params, cancellation),
    status: () => server.request("xun/status", {}),
  };
}

type ToolInput = Pick<SearchParams, "query" | "mode" | "caseSensitive" | "include" | "limit" | "offset">;

/** Lets VS Code's chat agents search. The tool's description and input schema are in package.json. */
export function registerAgentTool(api: XunApi): Disposable {
  return lm.registerTool<ToolInput>("xun_search", {
    prepareInvocation: ({ input }) => ({
      invocationMessage: new MarkdownString().appendText(l10n.t("Searching for {0}", input.query)),
    }),
    invoke: async (
      { input: { query, mode, caseSensitive, include, offset, limit = DEFAULT_LIMIT } },
      cancellation,
    ) => {
      const params = { query, mode, caseSensitive, include, offset, limit: Math.min(limit, MAX_LIMIT) };
      const result = await api.search(params, cancellation);
      return new LanguageModelToolResult([new LanguageModelTextPart(formatForModel(result))]);
    },
  });
}

/** In English, like the tool's description. Only the server's notices follow the display language. */
function formatForModel({
  hits,
  total,
  totalIsExact,
  complete,
  suggestion,
  notices = [],
}: SearchResult): string {
  const header = [
    `Files that match exactly: ${totalIsExact ? "" : "about "}${total}. The best come first.`,
    ...(complete ? [] : ["These results are incomplete."]),
    ...(suggestion ? [`This query has exact matches: ${suggestion}`] : []),
    ...notices,
  ];
  return buildListing(hits, formatFileForModel, { header, topLevel: "(top level)" }).text;
}

/** A reader takes the first line for the best, so the best is named when it is another. */
function formatFileForModel(hit: Hit): string {
  const best = findBestLine(hit);
  const loose = hit.kind === "related" ? " (loose match)" : "";
  const place = best && best !== hit.lines[0] && (describePlace(hit, best, ENGLISH_WORDING) ?? best.line + 1);
  const extracted = hit.document === undefined ? "" : ` (text extracted from ${hit.document})`;
  return formatFullPath(hit) + extracted + loose + (place ? ` (best line: ${place})` : "");
}
