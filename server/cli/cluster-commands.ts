// The flags for a team's cluster. The client library is loaded only once a command uses one.
import { type Command, Option } from "commander";
import { listSettings, type SettingDeclaration, SETTINGS } from "../../shared/setting-declarations";
import { type ClusterCredentials, type ClusterSettings, DEFAULT_SETTINGS } from "../../shared/settings";
import { ANALYZERS, checkIndexName, CREDENTIAL_VARIABLES, parseNodeUrls } from "../backends/cluster/names";
import { integer, positive } from "../engine/validation/schemas";
import { InputError } from "../platform/errors";
import { resolveUserPath } from "../platform/paths";
import type { MigrateFlags } from "./commands/migrate";
import type { PushFlags } from "./commands/push";
import { numberParser } from "./flag-values";
import type { Terminal } from "./output/terminal";
import { addIndexingOptions, addSettingOptions, readSettingFlags } from "./setting-flags";

/** The other cluster settings' flags lie beside this one. */
export interface ClusterFlags {
  url?: string;
}

const PUSH_DEFAULTS = { timeoutSeconds: 60, requestMB: 5, retries: 8 };
const MAX_REQUEST_MB = 100;

export function addPushCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command("push")
    .description("bring a repository on a team's OpenSearch or Elasticsearch cluster in step with FOLDER")
    .argument("<FOLDER>", "the top of the repository")
    .requiredOption("--repo <NAME>", "the repository's name on the cluster")
    .option("--watch", "keep running, and push each change")
    .option("--rebuild", "fill a new index for this repository, then swap it in")
    .option("--shards <N>", "shards of this repository's index", numberParser(integer(1, 1024)))
    .option("--replicas <N>", "further copies of each shard", numberParser(integer(0, 1024)))
    .action(async (folder: string, flags: PushFlags & ClusterFlags) => {
      if (flags.url === undefined) throw new InputError("Name the cluster to push to with --url.");
      const remote = readRemote(flags, PUSH_DEFAULTS.timeoutSeconds);
      await (await import("./commands/push")).push(folder, remote, flags, terminal);
    });
  addWriteOptions(command);
  addIndexingOptions(command);
}

export function addMigrateCommand(program: Command, terminal: Terminal): void {
  const command = program
    .command("migrate")
    .description("update the repositories that an older Xun pushed to a cluster, from their stored text")
    .option("--repo <NAME>", "only this repository")
    .action(async (flags: MigrateFlags & ClusterFlags) => {
      if (flags.url === undefined) throw new InputError("Name the cluster to migrate with --url.");
      const remote = readRemote(flags, PUSH_DEFAULTS.timeoutSeconds);
      await (await import("./commands/migrate")).migrate(remote, flags, terminal);
    });
  addWriteOptions(command);
}

function addWriteOptions(command: Command): void {
  const analyzer = new Option(
    "--analyzer <NAME>",
    "also rank Chinese with the cluster's IK plugin; stays as last set",
  );
  command
    .addOption(analyzer.choices(ANALYZERS))
    .option(
      "--request-size <MB>",
      "size of a bulk request",
      numberParser(positive(MAX_REQUEST_MB)),
      PUSH_DEFAULTS.requestMB,
    )
    .option(
      "--retries <N>",
      "how often a failed request is repeated",
      numberParser(integer(0)),
      PUSH_DEFAULTS.retries,
    );
  addClusterOptions(command, PUSH_DEFAULTS.timeoutSeconds);
}

export function addClusterOptions(
  command: Command,
  timeoutSeconds = DEFAULT_SETTINGS.cluster.timeoutSeconds,
): void {
  const { username, password, apiKey } = CREDENTIAL_VARIABLES;
  const signIn = `; sign in with ${username} and ${password}, or ${apiKey}`;
  const settings = listSettings("cluster").map((setting): SettingDeclaration => {
    const { name, flag } = setting;
    if (name === "cluster.url" && flag) return { ...setting, flag: [flag[0], flag[1] + signIn] };
    return name === "cluster.timeoutSeconds" ? { ...SETTINGS[name], default: timeoutSeconds } : setting;
  });
  addSettingOptions(command.optionsGroup("Cluster:"), settings);
}

export interface Remote {
  cluster: ClusterSettings;
  credentials: ClusterCredentials;
}

/** Undefined without --url. */
export function parseClusterFlags(flags: ClusterFlags): Remote | undefined {
  if (flags.url !== undefined) return readRemote(flags, DEFAULT_SETTINGS.cluster.timeoutSeconds);
  if (Object.keys(readGivenSettings(flags)).length === 0) return undefined;
  const names = listSettings("cluster").flatMap(({ key, flag }) =>
    flag && key !== "url" ? flag[0].split(" ")[0] : [],
  );
  throw new InputError(`${new Intl.ListFormat("en-GB").format(names)} need --url.`);
}

function readGivenSettings(flags: ClusterFlags): Partial<ClusterSettings> {
  return Object.fromEntries(
    Object.entries(readSettingFlags("cluster", flags)).filter(([, value]) => value !== undefined),
  );
}

function readRemote(flags: ClusterFlags, timeoutSeconds: number): Remote {
  const given = { ...DEFAULT_SETTINGS.cluster, timeoutSeconds, ...readGivenSettings(flags) };
  checkIndexName(given.index);
  const cluster = {
    ...given,
    url: parseNodeUrls(given.url).join(),
    caFile: given.caFile && resolveUserPath(given.caFile),
  };
  const { username, password, apiKey } = CREDENTIAL_VARIABLES;
  const { env } = process;
  return { cluster, credentials: { username: env[username], password: env[password], apiKey: env[apiKey] } };
}
