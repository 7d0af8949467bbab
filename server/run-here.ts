// Starts one of the edges in this process. They do not import each other, so each is handed the others from here.
import { offerEarlyWorker } from "./engine/indexer/indexer-thread";
import type { TakeWorker } from "./engine/indexer/indexer-worker";
import type { RunCommand } from "./engine/sharing/served-request";
import type { McpOptions } from "./mcp/serve";
import { EXIT, openStandardStreams, type StandardStreams } from "./platform/standard-streams";

/** How editors start the server. Loading the argument parser would only delay their first answer. */
const PLAIN_SERVE = /^serve --stdio( --clientProcessId=\d+)?$/;

const runCommand: RunCommand = async (args, caller) =>
  (await import("./cli/program")).runProgram(args, caller, SERVERS);

const SERVERS = {
  runCommand,
  serve: async (indexDir?: string): Promise<void> =>
    (await import("./lsp/serve")).serve({ indexDir, runCommand }),
  mcp: async (options: McpOptions): Promise<void> =>
    (await import("./mcp/serve")).serveMcp(options, runCommand),
};

/** Returns the exit status. */
export async function runHere(
  args: string[],
  takeWorker: TakeWorker,
  streams?: StandardStreams,
): Promise<number> {
  offerEarlyWorker(takeWorker);
  if (!PLAIN_SERVE.test(args.join(" ")))
    return runCommand(args, { streams: streams ?? openStandardStreams() });
  await SERVERS.serve();
  return EXIT.ok;
}
