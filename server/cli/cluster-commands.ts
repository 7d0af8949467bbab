// The flags for a team's cluster. The client library is loaded only once a command uses one.
import type { Command } from "commander";
import { type ClusterCredentials, type ClusterSettings, DEFAULT_SETTINGS } from "../../shared/settings";
import { checkIndexName, CREDENTIAL_VARIABLES, parseNodeUrls } from "../backends/cluster/names";
import { integer, positive } from "../engine/validation/fields";
import { InputError } from "../platform/errors";
import { resolveUserPath } from "../platform/paths";
import type { PushFlags } from "./commands/push";
import { numberBy } from "./flag-values";
import { addIndexingOptions } from "./setting-flags";

export interface ClusterFlags {
  url?: string;
  clusterIndex?: string;
  caFile?: string;
  timeout?: number;
}

const PUSH_DEFAULTS = { timeoutSeconds: 60, requestMB: 5, retries: 8 };
const LONGEST_TIMEOUT = 86_400;
const LARGEST_REQUEST_MB = 100;

export function addPushCommand(program: Command): void {
  const command = program
    .command("push")
    .description("bring a repository on a team's OpenSearch or Elasticsearch cluster in step with FOLDER")
    .argument("<FOLDER>", "the top of the repository")
    .requiredOption("--repo <NAME>", "the repository's name on the cluster")
    .option("--watch", "keep running, and push each change")
    .option("--rebuild", "fill a new index for this repository, then swap it in")
    .option("--shards <N>", "shards of this repository's index", numberBy(integer(1, 1024)))
    .option("--replicas <N>", "further copies of each shard", numberBy(integer(0, 1024)))
    .option(
      "--request-size <MB>",
      "size of a bulk request",
      numberBy(positive(LARGEST_REQUEST_MB)),
      PUSH_DEFAULTS.requestMB,
    )
    .option(
      "--retries <N>",
      "how often a failed request is repeated",
      numberBy(integer(0)),
      PUSH_DEFAULTS.retries,
    )
    .action(async (folder: string, flags: PushFlags & ClusterFlags) => {
      if (flags.url === undefined) throw new InputError("Name the cluster to push to with --url.");
      const remote = readFlags(flags.url, flags, PUSH_DEFAULTS.timeoutSeconds);
      await (await import("./commands/push")).push(folder, remote, flags);
    });
  addClusterOptions(command, PUSH_DEFAULTS.timeoutSeconds);
  addIndexingOptions(command);
}

export function addClusterOptions(
  command: Command,
  timeoutSeconds = DEFAULT_SETTINGS.cluster.timeoutSeconds,
): void {
  const { username, password, apiKey } = CREDENTIAL_VARIABLES;
  command
    .optionsGroup("Cluster:")
    // This has no parser, because commander would repeat a refused value, password and all.
    .option("--url <URL>", `a team's cluster; sign in with ${username} and ${password}, or ${apiKey}`)
    .option("--cluster-index <NAME>", `the team's index (default: ${DEFAULT_SETTINGS.cluster.index})`)
    .option("--ca-file <FILE>", "a certificate authority to trust, in PEM format")
    .option(
      "--timeout <SECONDS>",
      `how long to wait for the cluster (default: ${timeoutSeconds})`,
      numberBy(positive(LONGEST_TIMEOUT)),
    );
}

export interface Remote {
  cluster: ClusterSettings;
  credentials: ClusterCredentials;
}

/** Undefined without --url. */
export function clusterOptionsOf(flags: ClusterFlags): Remote | undefined {
  if (flags.url !== undefined) return readFlags(flags.url, flags, DEFAULT_SETTINGS.cluster.timeoutSeconds);
  if ((flags.clusterIndex ?? flags.caFile ?? flags.timeout) === undefined) return undefined;
  throw new InputError("--cluster-index, --ca-file and --timeout need --url.");
}

function readFlags(url: string, flags: ClusterFlags, defaultTimeout: number): Remote {
  const index = flags.clusterIndex ?? DEFAULT_SETTINGS.cluster.index;
  checkIndexName(index);
  const cluster = {
    ...DEFAULT_SETTINGS.cluster,
    url: parseNodeUrls(url).join(),
    index,
    caFile: flags.caFile ? resolveUserPath(flags.caFile) : "",
    timeoutSeconds: flags.timeout ?? defaultTimeout,
  };
  const { username, password, apiKey } = CREDENTIAL_VARIABLES;
  const { env } = process;
  return { cluster, credentials: { username: env[username], password: env[password], apiKey: env[apiKey] } };
}
