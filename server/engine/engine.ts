import type { EditOutcome, FileEdit } from "../../shared/edits";
import type {
  CompleteParams,
  Completion,
  CountResult,
  LineLocation,
  SearchParams,
  SearchResult,
  SimilarParams,
  SimilarResult,
} from "../../shared/search";
import type { ClusterCredentials, Settings } from "../../shared/settings";
import type { DoubtfulFile, FileVerdict, SkippedFile, Status } from "../../shared/status";
import { isClusterUri, normalizeClusterUri } from "../backends/cluster/names";
import type { Document } from "../documents/document";
import { InputError, type Log } from "../platform/errors";
import { uriToPath, expandHome, isUntitledUri, pathToUri } from "../platform/paths";
import { describeOutsideGlob } from "../query/typed-globs";
import { completeQuery } from "../search/assist/complete";
import type { HitSink } from "../search/page";
import { count, createAssistContext, findSimilar, search } from "../search/search";
import { findSymbols, type FoundSymbol } from "../search/symbols/find-symbols";
import { VerifierPool } from "../search/verify/verifier-pool";
import { Segmenter } from "../text/segmenter/segmenter";
import { Dictionaries } from "./dictionaries";
import { LazyFederatedSearch } from "./federated/lazy-federated-search";
import { FileEditor } from "./file-editor";
import { IgnoredIndex } from "./ignored-index";
import { LocalIndex } from "./local-index";
import { NamedFiles } from "./named-files";
import { locateReadable, OpenDocuments, requireSavedDocument } from "./open-documents";
import { SearchContexts } from "./search-contexts";
import { IndexLender } from "./sharing/index-lender";
import { IndexServer } from "./sharing/index-server";
import type { RunCommand } from "./sharing/served-request";
import { UntitledDocuments } from "./untitled-documents";
import { WarmUp } from "./warm-up";
import { findOutsideGlobs, resolveWorkspaceFolders } from "./workspace-folders";

interface EngineOptions {
  indexDir?: string;
  settings: Settings;
  credentials?: ClusterCredentials;
  log: Log;
  /** With this, other xun commands are answered from the same index. */
  runCommand?: RunCommand;
  onStatusChange?(): void;
  onIndexChange?(): void;
}

/** An editor's session: a live index of its folders, with its settings and unsaved texts. It takes and returns plain data. */
export class Engine {
  private settings: Settings;
  private credentials: ClusterCredentials;
  private folders: { uri: string; name: string }[] = [];
  private readonly local: LocalIndex;
  private readonly ignored: IgnoredIndex;
  private readonly documents: OpenDocuments;
  private readonly untitled: UntitledDocuments;
  private readonly named: NamedFiles;
  private readonly editor: FileEditor;
  private readonly segmenter: Segmenter;
  private readonly dictionaries: Dictionaries;
  private readonly pool = new VerifierPool();
  private readonly federated: LazyFederatedSearch;
  private readonly contexts: SearchContexts;
  private readonly warmUp: WarmUp;
  private readonly lender: IndexLender;
  private readonly server?: IndexServer;

  constructor(private readonly options: EngineOptions) {
    const { indexDir, log } = options;
    const onStatusChange = (): void => {
      this.warmUp.resume();
      options.onStatusChange?.();
    };
    const onIndexChange = (): void => {
      this.documents.invalidate();
      this.named.forgetLocations();
      options.onIndexChange?.();
    };
    this.settings = options.settings;
    this.credentials = options.credentials ?? {};
    const indexerOptions = { indexDir: indexDir && expandHome(indexDir), live: true };
    this.local = new LocalIndex(indexerOptions, { log, onStatusChange, onIndexChange });
    this.ignored = new IgnoredIndex(indexerOptions, this.local, {
      log,
      onChange: () => this.documents.invalidate(),
      onResultsChange: () => options.onIndexChange?.(),
    });
    this.warmUp = new WarmUp(this.local, () => this.contexts.createLocal());
    this.lender = new IndexLender(this.local, () => this.ignored.clear());
    this.server = options.runCommand && new IndexServer(this.lender, options.runCommand, log);
    this.documents = new OpenDocuments(this.local, this.ignored);
    this.untitled = new UntitledDocuments(this.local.backend, log);
    this.named = new NamedFiles(this.local, this.documents);
    this.editor = new FileEditor(this.local, this.ignored, this.documents);
    this.segmenter = new Segmenter({ log, onChange: onStatusChange });
    this.dictionaries = new Dictionaries({
      log,
      watch: true,
      onWords: (words) => {
        this.segmenter.setUserWords(words);
        options.onIndexChange?.();
      },
    });
    this.federated = new LazyFederatedSearch(log);
    this.contexts = new SearchContexts({
      local: this.local,
      ignored: this.ignored,
      named: this.named,
      services: { segmenter: this.segmenter, pool: this.pool, waitsForJieba: false },
      getSettings: () => this.settings,
      getFederated: () => this.federated.get(this.settings.cluster, this.credentials),
      prepare: () => this.prepare(),
    });
  }

  /** Starts indexing in the background. */
  setFolders(folders: { uri: string; name: string }[]): void {
    this.folders = folders;
    for (const { uri } of folders.filter((folder) => uriToPath(folder.uri) === undefined)) {
      this.options.log("warning", `${uri} is not a folder on disk, so it is not searched.`);
    }
    this.configure(this.settings);
    this.lender.dismissStrayGuests();
    this.server?.announce();
  }

  configure(settings: Settings): void {
    this.settings = settings;
    const folders = resolveWorkspaceFolders(this.folders, settings);
    this.local.setFolders(folders);
    this.ignored.setFolders(folders);
    for (const glob of findOutsideGlobs(this.local.folders, settings)) {
      // An editor's settings also apply to other workspaces, so there a glob outside this one gets no pop-up.
      this.options.log("info", describeOutsideGlob(glob));
    }
    this.dictionaries.configure(
      this.local.folders.map(({ root }) => root),
      { ...settings, confineLinks: this.local.isConfined },
    );
    this.documents.invalidate();
    this.named.forget();
    this.options.onIndexChange?.();
  }

  setCredentials(credentials: ClusterCredentials): void {
    this.credentials = credentials;
    this.options.onIndexChange?.();
  }

  /** Call when an editor opens or changes a document. `text` is called only when a search needs it. */
  setDocument(uri: string, text: () => string): void {
    if (isUntitledUri(uri)) this.untitled.set(uri, text);
    else this.documents.set(uri, text);
    this.options.onIndexChange?.();
  }

  saveDocument(uri: string): void {
    this.documents.refreshFile(uri);
  }

  closeDocument(uri: string): void {
    if (isUntitledUri(uri)) this.untitled.close(uri);
    else this.documents.close(uri);
    this.options.onIndexChange?.();
  }

  /** Given a sink, the hits go there as they are found, and the result has none. */
  search(params: SearchParams, signal: AbortSignal, sink?: HitSink): Promise<SearchResult> {
    return this.contexts.runInScope(params, signal, (context) => search(context, params, signal, sink));
  }

  count(params: SearchParams, signal: AbortSignal): Promise<CountResult> {
    return this.contexts.runInScope(params, signal, (context) => count(context, params, signal));
  }

  async similar(params: SimilarParams, signal: AbortSignal): Promise<SimilarResult> {
    const { uri, text = uri === undefined ? undefined : await this.content(uri, signal) } = params;
    if (text === undefined) throw new InputError("Similar files need a uri or a text to be similar to.");
    return findSimilar(
      await this.contexts.createDefault(),
      text,
      { ...params, uri: uri && this.toHitUri(uri) },
      signal,
    );
  }

  async complete(params: CompleteParams, signal: AbortSignal): Promise<Completion[]> {
    return completeQuery(createAssistContext(await this.contexts.createDefault(), params, signal), params);
  }

  /** A cluster is left out, since no LSP client could open its files. */
  async findSymbols(query: string, signal: AbortSignal): Promise<FoundSymbol[]> {
    await this.prepare();
    return findSymbols(this.contexts.createLocal(), query, signal);
  }

  async content(uri: string, signal: AbortSignal): Promise<string> {
    return (await this.load(uri, signal)).text;
  }

  async locations(uri: string, signal: AbortSignal): Promise<LineLocation[]> {
    const { text, layout } = await this.load(uri, signal);
    return layout?.locateLines(text) ?? [];
  }

  private async load(uri: string, signal: AbortSignal): Promise<Pick<Document, "text" | "layout">> {
    if (isClusterUri(uri)) {
      const federated = await this.federated.get(this.settings.cluster, this.credentials);
      if (!federated) throw new InputError(`${uri} is on a cluster, and none is set.`);
      return federated.content(uri, signal);
    }
    if (isUntitledUri(uri)) return { text: this.untitled.getText(uri) };
    const location = locateReadable(this.local, uri);
    await this.local.loaded();
    await this.documents.sync();
    const unsaved = await this.documents.getOverlayText(location);
    return unsaved === undefined ? requireSavedDocument(location) : { text: unsaved };
  }

  edit(files: FileEdit[]): Promise<EditOutcome[]> {
    return this.editor.edit(files);
  }

  status(): Status {
    return { ...this.local.status(), segmenter: this.segmenter.status };
  }

  skipped(): Promise<SkippedFile[]> {
    return this.local.skipped();
  }

  doubtful(): Promise<DoubtfulFile[]> {
    return this.local.doubtful();
  }

  why(uri: string): Promise<FileVerdict> {
    return this.local.why(uri);
  }

  /** Resolves when the status is "ready". */
  settled(): Promise<void> {
    return this.local.settled();
  }

  async reindex(signal: AbortSignal): Promise<void> {
    await this.local.reindex(signal);
    await this.ignored.reindex(signal);
  }

  optimize(): Promise<void> {
    return this.local.optimize();
  }

  clear(): Promise<void> {
    return this.lender.clearFolders();
  }

  /** Commits pending changes, and stops all threads and processes. */
  async close(): Promise<void> {
    this.server?.close();
    this.warmUp.close();
    this.dictionaries.close();
    this.pool.close();
    await this.editor.flush();
    await Promise.all([
      this.lender.close(),
      this.local.close(),
      this.ignored.close(),
      this.segmenter.close(),
      this.federated.close(),
    ]);
  }

  /** Normalizes a URI to the form that hits for the same file have. */
  private toHitUri(uri: string): string {
    if (isClusterUri(uri)) return normalizeClusterUri(uri);
    if (isUntitledUri(uri)) return this.untitled.toHitUri(uri);
    const location = this.local.locate(uri);
    return location ? pathToUri(location.folder.root, location.path) : uri;
  }

  /** Waits until the stored index and the editors' texts are searchable. */
  private async prepare(): Promise<void> {
    this.warmUp.noteSearch();
    await Promise.all([this.local.loaded(), this.dictionaries.loaded()]);
    await Promise.all([this.documents.sync(), this.untitled.sync(this.settings)]);
  }
}
