import { checkRepoName, toRepoKey } from "../../backends/cluster/names";
import { listRepositories, Migration } from "../../engine/push/migration";
import { WriteSession } from "../../engine/push/write-session";
import { InputError } from "../../platform/errors";
import { formatMigrated, PushOutput } from "../output/push-output";
import type { Terminal } from "../output/terminal";
import { type Remote, toWriteOptions, type WriteFlags } from "./push";

export interface MigrateFlags extends WriteFlags {
  repo?: string;
}

/** A repository that fails, as one that the user may not write to does, keeps no other from being migrated. */
export async function migrate(remote: Remote, flags: MigrateFlags, terminal: Terminal): Promise<void> {
  if (flags.repo !== undefined) checkRepoName(flags.repo);
  const output = new PushOutput(terminal);
  const session = new WriteSession(toWriteOptions(remote, flags, output));
  try {
    const repos = await findOutdated(session, flags);
    if (repos.length === 0) await output.print(["Nothing needs to be migrated."]);
    const failed: string[] = [];
    for (const repo of repos) {
      try {
        await migrateRepository(new Migration(session, repo, flags.analyzer), repo, output);
      } catch (error) {
        if (!(error instanceof InputError) || repos.length === 1) throw error;
        terminal.printMessage(`${repo}: ${error.message}`);
        failed.push(repo);
      }
    }
    if (failed.length > 0)
      throw new InputError(`Not migrated, and still searchable as before: ${failed.join(", ")}.`);
  } finally {
    await session.close();
  }
}

async function findOutdated(
  session: WriteSession,
  { repo: name, analyzer }: MigrateFlags,
): Promise<string[]> {
  const all = await listRepositories(session, analyzer);
  const named = all.filter(({ repo }) => name === undefined || toRepoKey(repo) === toRepoKey(name));
  if (named.length === 0) throw new InputError(`The cluster has no repository ${JSON.stringify(name)}.`);
  return named.flatMap(({ repo, isOutdated }) => (isOutdated ? repo : [])).sort();
}

async function migrateRepository(migration: Migration, repo: string, output: PushOutput): Promise<void> {
  await output.showProgress(migration, async () => {
    const count = await migration.run();
    await output.print([count === undefined ? `${repo}: already migrated.` : formatMigrated(repo, count)]);
  });
}
