// Puts together what one request searches: the workspace, with its ignored files or cut down to named ones, the
// editors' texts, and a cluster if one is set.
import type { SearchParams } from "../../shared/search";
import type { Settings } from "../../shared/settings";
import type { SnapshotBackend } from "../backends/embedded/snapshot-backend";
import type { SearchContext } from "../search/search-run";
import { ConfinedBackend } from "./confined-backend";
import type { FederatedSearch } from "./federated/federated-search";
import type { IgnoredIndex } from "./ignored-index";
import type { LocalIndex } from "./local-index";
import type { LocalFolder, WorkspaceIndex } from "./workspace-index";
import { type NamedFiles, restrictBackend } from "./named-files";

const CLUSTER_NOTICE =
  "A cluster has only the files that were pushed to it, so ignored files are searched in the workspace alone.";

interface Sources {
  local: LocalIndex;
  ignored: IgnoredIndex;
  named: NamedFiles;
  services: Pick<SearchContext, "segmenter" | "pool" | "waitsForJieba">;
  getSettings(): Settings;
  getFederated(): Promise<FederatedSearch | undefined>;
  /** Resolves when the stored index and the editors' texts are searchable. */
  prepare(): Promise<void>;
}

interface ScopedContext {
  context: SearchContext;
  notices: string[];
}

export class SearchContexts {
  constructor(private readonly sources: Sources) {}

  /** Runs a search or a count on the files that its params choose. */
  async runInScope<Result extends { notices?: string[] }>(
    params: SearchParams,
    signal: AbortSignal,
    run: (context: SearchContext) => Promise<Result>,
  ): Promise<Result> {
    const scoped = await this.createScoped(params, signal);
    const result = await run(scoped.context);
    const notices = [...scoped.notices, ...(result.notices ?? [])];
    return notices.length > 0 ? { ...result, notices } : result;
  }

  async createDefault(): Promise<SearchContext> {
    await this.sources.prepare();
    return this.federate(this.createLocal());
  }

  /** It waits for nothing, and leaves the cluster out. */
  createLocal(backend?: SnapshotBackend, ignoredFolders?: LocalFolder[]): SearchContext {
    const { local, services } = this.sources;
    const settings = this.sources.getSettings();
    return createLocalContext(local, { ...services, settings }, backend, ignoredFolders);
  }

  private get hasCluster(): boolean {
    return this.sources.getSettings().cluster.url !== "";
  }

  private async createScoped(params: SearchParams, signal: AbortSignal): Promise<ScopedContext> {
    if (params.files) return this.createForFiles(params.files, signal);
    if (params.ignored) return this.createWithIgnored(params);
    return { context: await this.createDefault(), notices: [] };
  }

  private async createForFiles(uris: string[], signal: AbortSignal): Promise<ScopedContext> {
    await this.sources.prepare();
    const { backend, files, notices } = await this.sources.named.resolve(uris, this.hasCluster, signal);
    const context = await this.federate(this.createLocal(backend));
    return { context: { ...context, backend: restrictBackend(context.backend, files) }, notices };
  }

  private async createWithIgnored({ within }: SearchParams): Promise<ScopedContext> {
    const { index, backend } = await this.sources.ignored.use();
    await this.sources.prepare();
    const { failure } = index.status();
    const notices: string[] = [];
    if (failure !== undefined) notices.push(`Ignored files may be missing from these results. ${failure}`);
    // A search within a folder on disk does not involve the cluster.
    if (this.hasCluster && within === undefined) notices.push(CLUSTER_NOTICE);
    return { context: await this.federate(this.createLocal(backend, index.folders)), notices };
  }

  private async federate(context: SearchContext): Promise<SearchContext> {
    return federate(context, this.sources.local, await this.sources.getFederated());
  }
}

export function createLocalContext(
  index: WorkspaceIndex,
  services: Sources["services"] & { settings: Settings },
  backend: SnapshotBackend = index.backend,
  ignoredFolders: LocalFolder[] = [],
): SearchContext {
  return {
    ...services,
    backend: index.isConfined ? new ConfinedBackend(backend, [...index.folders, ...ignoredFolders]) : backend,
    folders: index.folders,
    mayHaveHan: () => backend.hasHan(),
  };
}

/** Adds the cluster, if there is one. */
export function federate(
  context: SearchContext,
  index: WorkspaceIndex,
  federated?: FederatedSearch,
): SearchContext {
  if (!federated) return context;
  const backend = federated.createBackend(context.backend, index.folders, context.settings);
  return { ...context, backend, mayHaveHan: () => Promise.resolve(true) };
}
