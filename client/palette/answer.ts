import { type CancellationToken, l10n } from "vscode";
import type { Server } from "../connection/server";
import { messageOf } from "../notify";
import { describeCount } from "../search/counts";
import type { SearchMemory } from "../search/memory";
import { messageItem, type PaletteItem, resultItems, startItems } from "./items";

const PAGE = { limit: 30, maxLines: 3 };
const TITLE = "Xun Search";

export interface PaletteAnswer {
  title: string;
  items: PaletteItem[];
  isComplete: boolean;
}

/** What the palette shows for a query: hits, an error, or for an empty one the searches to pick from. */
export async function answerTo(
  query: string,
  server: Server,
  memory: SearchMemory,
  cancellation: CancellationToken,
): Promise<PaletteAnswer> {
  if (query.trim() === "") return { title: TITLE, items: startItems(memory), isComplete: true };
  try {
    const result = await server.request("xun/search", { query, ...PAGE }, cancellation);
    const items = resultItems(result);
    return {
      title: describeCount(result, !server.status || server.isIndexing),
      items:
        items.length > 0 ? items : [messageItem(l10n.t("No file has this text. Try fewer words."), "info")],
      isComplete: result.complete,
    };
  } catch (error) {
    return { title: TITLE, items: [messageItem(messageOf(error), "error")], isComplete: true };
  }
}
