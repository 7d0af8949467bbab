import type {
  CountResult,
  SearchParams,
  SearchResult,
  SimilarParams,
  SimilarResult,
} from "../../shared/search";
import type { ClusterCredentials, Settings } from "../../shared/settings";
import type { Status } from "../../shared/status";
import { JoinedBackend } from "../backends/embedded/snapshot-backend";
import type { Log } from "../platform/errors";
import { pathToUri } from "../platform/paths";
import { describeOutsideGlob } from "../query/typed-globs";
import type { HitSink } from "../search/page";
import { count, findSimilar, search } from "../search/search";
import type { SearchContext } from "../search/search-run";
import { VerifierPool } from "../search/verify/verifier-pool";
import { Segmenter } from "../text/segmenter/segmenter";
import { Dictionaries } from "./dictionaries";
import { LazyFederatedSearch } from "./federated/lazy-federated-search";
import { FileArguments } from "./file-arguments";
import type { IndexProvider } from "./index-provider";
import { LocalIndex } from "./local-index";
import { locateReadable, requireSavedDocument } from "./open-documents";
import { createLocalContext, federate } from "./search-contexts";
import { findOutsideGlobs, resolveWorkspaceFolders } from "./workspace-folders";
import type { WorkspaceIndex } from "./workspace-index";

export interface CommandOptions {
  folders: { uri: string; name: string }[];
  settings: Settings;
  indexDir?: string;
  credentials?: ClusterCredentials;
  log: Log;
}

/**
 * What one command, or one call of an agent, searches: the saved files under its own settings. It is the same class
 * with and without a server, which is why the answers are. Wait for `index.settled()` before searching.
 */
export class CommandSession {
  readonly index: WorkspaceIndex;
  readonly files: FileArguments;
  private readonly pool: VerifierPool;
  private readonly segmenter: Segmenter;
  private readonly dictionaries: Dictionaries;
  private readonly federated: LazyFederatedSearch;

  constructor(
    private readonly provider: IndexProvider,
    private readonly options: CommandOptions,
  ) {
    const { settings, indexDir, log } = options;
    const folders = resolveWorkspaceFolders(options.folders, settings);
    this.index = provider.open({ folders, indexDir, log });
    this.files = new FileArguments(this.index, settings, provider.maxNamedBytes);
    this.pool = provider.pool ?? new VerifierPool();
    this.federated = new LazyFederatedSearch(log);
    this.segmenter = new Segmenter({ log, onChange: () => undefined, inProcess: true });
    this.dictionaries = new Dictionaries({
      log,
      watch: false,
      onWords: (words) => this.segmenter.setUserWords(words),
    });
    for (const glob of findOutsideGlobs(folders, settings)) log("warning", describeOutsideGlob(glob));
    this.dictionaries.configure(
      folders.map(({ root }) => root),
      settings,
    );
  }

  /** Given a sink, the hits go there as they are found, and the result has none. */
  search(params: SearchParams, signal: AbortSignal, sink?: HitSink): Promise<SearchResult> {
    return this.run((context, hitSink) => search(context, params, signal, hitSink), sink);
  }

  /**
   * Searches the stored index while it is still being compared with the disk. Gives the result if it then proves to be
   * that of `search` on the folders alone. Even if not, the next search finds its code compiled and its tables built.
   */
  async searchEarly(params: SearchParams, signal: AbortSignal): Promise<SearchResult | undefined> {
    const { index, segmenter } = this;
    if (!(index instanceof LocalIndex)) return undefined;
    await Promise.all([index.loaded(), this.dictionaries.loaded()]);
    const snapshot = index.backend.getSnapshot();
    if (snapshot.docCount === 0) return undefined;
    const asIfReady = new JoinedBackend(
      [],
      () => snapshot,
      () => true,
    );
    // Closed, it starts no thread, so a search that is more than a moment's work fails.
    const pool = new VerifierPool();
    pool.close();
    const services = { segmenter, pool, settings: this.options.settings, waitsForJieba: true };
    const [result] = await Promise.all([
      // The next search would meet the same error, and report it.
      search(createLocalContext(index, services, asIfReady), params, signal).catch(() => undefined),
      index.settled(),
    ]);
    return result?.complete && index.backend.getSnapshot() === snapshot ? result : undefined;
  }

  count(params: SearchParams, signal: AbortSignal): Promise<CountResult> {
    return this.run((context) => count(context, params, signal));
  }

  async similar(params: SimilarParams, signal: AbortSignal, sink?: HitSink): Promise<SimilarResult> {
    const { uri = "", text = (await requireSavedDocument(locateReadable(this.index, uri))).text } = params;
    const location = this.index.locate(uri);
    const own = { ...params, uri: location && pathToUri(location.folder.root, location.path) };
    return this.run((context, hitSink) => findSimilar(context, text, own, signal, hitSink), sink);
  }

  status(): Status {
    return { ...this.index.status(), segmenter: this.segmenter.status };
  }

  /** Commits pending changes, and stops the threads and processes that are this session's own. */
  async close(): Promise<void> {
    if (this.pool !== this.provider.pool) this.pool.close();
    await Promise.all([
      this.index.close(),
      this.dictionaries.loaded(),
      this.segmenter.close(),
      this.federated.close(),
    ]);
  }

  /** A command asks only once, so if the index is damaged or cleared under its search, it waits for the repair and tries again. */
  private async run<Result>(
    find: (context: SearchContext, sink?: HitSink) => Promise<Result>,
    sink?: HitSink,
  ): Promise<Result> {
    const { index } = this;
    const { repairs } = index;
    const isUndamaged = (): boolean => index.isReady && index.repairs === repairs;
    let isSound: boolean | undefined;
    const writeIfSound: HitSink | undefined = sink && {
      printer: sink.printer,
      catchUp: () => sink.catchUp(),
      // Once the sink has hits, they may be printed, and there is no second try.
      write(head, piece) {
        isSound ??= isUndamaged();
        return isSound ? sink.write(head, piece) : undefined;
      },
    };
    const result = await find(await this.createContext(), writeIfSound);
    if (isSound ?? isUndamaged()) return result;
    await index.settled();
    return find(await this.createContext(), sink);
  }

  private async createContext(): Promise<SearchContext> {
    const { index, files, segmenter, pool } = this;
    const { settings, credentials = {} } = this.options;
    await this.dictionaries.loaded();
    const services = { segmenter, pool, settings, waitsForJieba: true };
    const context = { ...createLocalContext(index, services, files.createBackend()), isNamed: files.has };
    return federate(context, index, await this.federated.get(settings.cluster, credentials));
  }
}
