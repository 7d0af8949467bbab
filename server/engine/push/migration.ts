// Brings a repository's index to the current mapping version or to another analyser, from the texts that it stores, so
// no checkout is needed. The old index is only read. It answers every search until a complete copy takes its place in
// one step.
import { setImmediate as yieldToRequests } from "node:timers/promises";
import type { Progress } from "../../../shared/status";
import { ClusterError } from "../../backends/cluster/errors";
import type { Analyzer } from "../../backends/cluster/names";
import type { BulkWriter } from "../../backends/cluster/push/bulk-writer";
import { buildFileDocument, hashDocument } from "../../backends/cluster/push/document";
import { resolveTeamIndexes } from "../../backends/cluster/push/mappings";
import { needsMigration, RepoIndex, type StoredFile } from "../../backends/cluster/push/repo-index";
import { fetchTexts, takeTextBatch } from "../../backends/cluster/search-requests";
import { loadDocument, type TextSource } from "../../documents/loader";
import { InputError } from "../../platform/errors";
import { formatCount } from "../../platform/format";
import type { WriteSession } from "./write-session";

/** An older Xun may push meanwhile, so each pass copies what changed during the one before. */
const MAX_PASSES = 10;

/** Each repository under the team's alias, and whether it has yet to be migrated. */
export async function listRepositories(
  session: WriteSession,
  analyzer?: Analyzer,
): Promise<{ repo: string; isOutdated: boolean }[]> {
  const metas = await session.firstContact(() => resolveTeamIndexes(session.connection, session.signal));
  return metas.map((meta) => ({ repo: meta.repo, isOutdated: needsMigration(meta, analyzer) }));
}

/** Of one repository. One that is interrupted at any point can be run again, and sends only what is still missing. */
export class Migration {
  progress?: Progress;
  private readonly index: RepoIndex;
  /** The old index's hash of each file when it was copied, by path. */
  private readonly copied = new Map<string, string>();
  /** The new index's hash of each file when the pass began, by path. */
  private hashes = new Map<string, string>();
  private readonly refused = new Map<string, string>();
  private readonly ending = new AbortController();

  /** Without `analyzer`, the index keeps its own. */
  constructor(
    private readonly session: WriteSession,
    private readonly repo: string,
    private analyzer?: Analyzer,
  ) {
    this.index = new RepoIndex(session.connection, repo, session.signal);
  }

  /** Returns the number of files migrated; undefined if there is nothing to do, or another process has done it. */
  async run(): Promise<number | undefined> {
    const { session, index } = this;
    const outdated = await session.firstContact(() => index.findOutdated(this.analyzer));
    if (!outdated) return undefined;
    try {
      const { name: next, analyzer } = await session.retry(() =>
        index.openForMigration(outdated, this.analyzer),
      );
      this.analyzer = analyzer;
      const count = await this.copyUntilSettled(outdated.name, outdated.meta.repo, next);
      await session.retry(() => index.swapTo(next));
      return count;
    } catch (error) {
      // The process that finishes first deletes the old index and the alias that the others write through.
      const isOvertaken = await index.findOutdated(this.analyzer).then(
        (found) => !found,
        () => false,
      );
      if (isOvertaken) return undefined;
      throw error;
    } finally {
      this.ending.abort();
      this.progress = undefined;
    }
  }

  /** `repo` is spelled as the old index has it. Returns the number of files. */
  private async copyUntilSettled(source: string, repo: string, target: string): Promise<number> {
    const { session, index } = this;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      // Asked at each pass: a process that wants another analyser starts the new index afresh, under the same name.
      this.hashes = await session.retry(() => index.fetchHashes(target));
      for (const path of this.copied.keys()) if (!this.hashes.has(path)) this.copied.delete(path);
      const files = await session.retry(() => index.listFiles(source));
      const paths = new Set(files.map(({ path }) => path));
      const changed = files.filter(({ path, hash }) => this.copied.get(path) !== hash);
      const removed = [...this.hashes.keys()].filter((path) => !paths.has(path));
      if (pass > 0 && changed.length + removed.length === 0) return files.length;

      const writer = session.createWriter({ index: index.migrationAlias, isAlias: true }, this.ending.signal);
      await this.copy(repo, changed, writer);
      for (const path of removed) await this.write(writer, path);
      await writer.finish();
      this.requireNoRefusal();
    }
    throw new InputError(
      `${this.repo} was not migrated, because it keeps changing. Stop the other Xun that pushes it.`,
    );
  }

  private async copy(repo: string, files: StoredFile[], writer: BulkWriter): Promise<void> {
    const progress = (this.progress = { done: 0, total: files.length });
    while (files.length > 0) {
      const batch = takeTextBatch(files);
      const sources = await this.session.retry(() => this.fetchSources(batch));
      for (const [position, file] of batch.entries()) {
        const source = sources[position];
        // A file without a text was deleted just now, as the next pass will see.
        if (source) await this.copyFile(repo, file, source, writer);
        progress.done++;
        await yieldToRequests();
      }
    }
  }

  private async fetchSources(files: StoredFile[]): Promise<(TextSource | undefined)[]> {
    const { connection, signal } = this.session;
    const addresses = files.map(({ path }) => ({ repo: this.repo, path }));
    return (await fetchTexts(connection, addresses, signal)).map((text) => {
      if (text instanceof ClusterError) throw text;
      return text;
    });
  }

  private async copyFile(
    repo: string,
    file: StoredFile,
    source: TextSource,
    writer: BulkWriter,
  ): Promise<void> {
    const { path } = file;
    const { analyzer } = this;
    const document = await loadDocument(source);
    const hash = hashDocument(document, analyzer);
    const isLeftByEarlierRun = !this.copied.has(path) && this.hashes.get(path) === hash;
    this.copied.set(path, file.hash);
    if (isLeftByEarlierRun) return;
    const built = buildFileDocument({ ...file, repo, document, hash, analyzer });
    if ("skipped" in built) this.refused.set(path, built.skipped);
    else await this.write(writer, path, JSON.stringify(built.document));
  }

  /** Without `document`, deletes the file. */
  private write(writer: BulkWriter, path: string, document?: string): Promise<void> {
    const onSettled = (refusal?: string): void => {
      if (refusal !== undefined) this.refused.set(path, refusal);
    };
    return writer.add({ path, document, onSettled });
  }

  private requireNoRefusal(): void {
    const first = [...this.refused].at(0);
    if (!first) return;
    const files = `${formatCount(this.refused.size, "file")} (${first.join(": ")})`;
    throw new InputError(
      `${this.repo} was not migrated, because it would lose ${files}. The old index stays in use; xun push --rebuild replaces it, and --exclude leaves a file out.`,
    );
  }
}
