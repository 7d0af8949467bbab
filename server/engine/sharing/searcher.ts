import type {
  CountResult,
  SearchParams,
  SearchResult,
  SimilarParams,
  SimilarResult,
} from "../../../shared/search";
import type { FileVerdict } from "../../../shared/status";
import { type CommandOptions, CommandSession } from "../command-session";
import { STORED_INDEXES } from "../index-provider";

/** Searches the same folders again and again, as an agent does. Each call sees the disk as it is then. */
export interface Searcher {
  search(params: SearchParams, signal: AbortSignal): Promise<SearchResult>;
  count(params: SearchParams, signal: AbortSignal): Promise<CountResult>;
  similar(params: SimilarParams, signal: AbortSignal): Promise<SimilarResult>;
  why(uri: string, signal: AbortSignal): Promise<FileVerdict>;
  close(): Promise<void>;
}

export function openSearcher(options: Omit<CommandOptions, "credentials">): Searcher {
  const ask = async <Result>(work: (session: CommandSession) => Promise<Result>): Promise<Result> => {
    const session = new CommandSession(STORED_INDEXES, options);
    try {
      await session.index.settled();
      return await work(session);
    } finally {
      await session.close();
    }
  };
  return {
    search: (params, signal) => ask((session) => session.search(params, signal)),
    count: (params, signal) => ask((session) => session.count(params, signal)),
    similar: (params, signal) => ask((session) => session.similar(params, signal)),
    why: (uri) => ask((session) => session.index.why(uri)),
    close: () => Promise.resolve(),
  };
}
