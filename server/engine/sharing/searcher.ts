import type {
  CountResult,
  SearchParams,
  SearchResult,
  SimilarParams,
  SimilarResult,
} from "../../../shared/search";
import type { FileVerdict } from "../../../shared/status";
import { DeclinedError, InputError } from "../../platform/errors";
import { uriToPath } from "../../platform/paths";
import { STORED_INDEXES } from "../index-provider";
import { askServers } from "./client";
import { LiveIndex, type LiveIndexOptions } from "./live-index";
import { findServers } from "./registry";
import { runCall } from "./served-request";
import { type CallOutcome, FRAME, type SessionCall } from "./wire";

/**
 * Searches the same folders again and again, as an agent does, and each time sees the disk as it is then. It asks a
 * server that covers them. Once none answers, it keeps a live index itself, and is such a server for others.
 */
export class Searcher {
  private live?: LiveIndex;
  private readonly warned = new Set<string>();
  private isClosed = false;

  constructor(private readonly options: LiveIndexOptions) {
    // The first call should find the index built.
    if (this.findServers().length === 0) this.goLive();
  }

  search(params: SearchParams, signal: AbortSignal): Promise<SearchResult> {
    return this.call({ method: "search", params }, signal) as Promise<SearchResult>;
  }

  count(params: SearchParams, signal: AbortSignal): Promise<CountResult> {
    return this.call({ method: "count", params }, signal) as Promise<CountResult>;
  }

  similar(params: SimilarParams, signal: AbortSignal): Promise<SimilarResult> {
    return this.call({ method: "similar", params }, signal) as Promise<SimilarResult>;
  }

  why(uri: string, signal: AbortSignal): Promise<FileVerdict> {
    return this.call({ method: "why", uri }, signal) as Promise<FileVerdict>;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.live?.close();
  }

  private async call(call: SessionCall, signal: AbortSignal): Promise<unknown> {
    const outcome = this.live ? undefined : await this.askServer(call, signal);
    if (outcome && "result" in outcome) return outcome.result;
    if (outcome) throw new (outcome.isInputError ? InputError : Error)(outcome.error);
    const options = { ...this.options, log: this.log };
    try {
      return await runCall(this.goLive().lender, options, call, signal);
    } catch (error) {
      if (!(error instanceof DeclinedError) || this.isClosed) throw error;
      return runCall(STORED_INDEXES, options, call, signal);
    }
  }

  private async askServer(call: SessionCall, signal: AbortSignal): Promise<CallOutcome | undefined> {
    const { folders, settings, indexDir } = this.options;
    const answer = await askServers(
      this.findServers(),
      { kind: "call", options: { folders, settings, indexDir }, call },
      {
        signal,
        receive: ({ kind, payload }) => {
          if (kind === FRAME.message) this.log("warning", String(payload));
          return undefined;
        },
      },
    );
    return answer as CallOutcome | undefined;
  }

  private findServers(): ReturnType<typeof findServers> {
    return findServers(() => this.options.folders.flatMap(({ uri }) => uriToPath(uri) ?? []));
  }

  private goLive(): LiveIndex {
    if (this.isClosed) throw new Error("Search has been shut down.");
    return (this.live ??= new LiveIndex({ ...this.options, log: this.log }));
  }

  /** Each call meets the same settings, and would repeat their warnings. */
  private readonly log: LiveIndexOptions["log"] = (level, message) => {
    if (!this.warned.has(message)) this.options.log(level, message);
    if (level === "warning") this.warned.add(message);
  };
}
