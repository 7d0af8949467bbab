// Starts one of the edges in this process. They do not import each other, so each is handed the others from here.
import { startIndexerEarly } from "./engine/indexer/indexer-thread";
import type { McpOptions } from "./mcp/serve";
import { restartIfAddressSpaceIsLimited } from "./platform/address-space";
import { openStandardStreams } from "./platform/standard-streams";

/** How editors start the server. Loading the argument parser would only delay their first answer. */
const PLAIN_SERVE = /^serve --stdio( --clientProcessId=\d+)?$/;
const USES_INDEXER = /^(search|similar|status|index|optimize|serve)$/;

const serve = async (indexDir?: string): Promise<void> => (await import("./lsp/serve")).serve(indexDir);
const mcp = async (options: McpOptions): Promise<void> => (await import("./mcp/serve")).serveMcp(options);

export async function runHere(args: string[]): Promise<void> {
  if (await restartIfAddressSpaceIsLimited()) return;
  if (USES_INDEXER.test(args[0])) startIndexerEarly();
  if (PLAIN_SERVE.test(args.join(" "))) return serve();
  const { runProgram } = await import("./cli/program");
  process.exitCode = await runProgram(args, { streams: openStandardStreams(), servers: { serve, mcp } });
}
