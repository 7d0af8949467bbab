import type { CancellationToken } from "vscode";
import type { SearchParams, SearchResult } from "../../shared/search";
import type { Status } from "../../shared/status";
import type { Server } from "../connection/server";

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
