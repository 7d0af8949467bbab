import { type CancellationToken, l10n } from "vscode";
import type { Server } from "../connection/server";
import { errorMessage } from "../notify";
import { formatResultCount } from "../search/counts";
import type { SearchStore } from "../search/memory";
import { buildMessageItem, type PaletteItem, buildResultItems, buildHistoryItems } from "./items";

const PAGE_PARAMS = { limit: 30, maxLines: 3 };
const TITLE = "Xun Search";

export interface PaletteContent {
  title: string;
  items: PaletteItem[];
  isComplete: boolean;
}

/** What the palette shows for a query: hits, an error, or for an empty one the searches to pick from. */
export async function fetchContent(
  query: string,
  server: Server,
  store: SearchStore,
  cancellation: CancellationToken,
): Promise<PaletteContent> {
  if (query.trim() === "") return { title: TITLE, items: buildHistoryItems(store), isComplete: true };
  try {
    const result = await server.request("xun/search", { query, ...PAGE_PARAMS }, cancellation);
    const items = buildResultItems(result);
    return {
      title: formatResultCount(result, !server.status || server.isIndexing),
      items:
        items.length > 0
          ? items
          : [buildMessageItem(l10n.t("No file has this text. Try fewer words."), "info")],
      isComplete: result.complete,
    };
  } catch (error) {
    return { title: TITLE, items: [buildMessageItem(errorMessage(error), "error")], isComplete: true };
  }
}
