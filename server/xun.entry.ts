#!/usr/bin/env node
// Starts one of the edges. They do not import each other, so `xun serve` is handed the language server from here.
import { startIndexerEarly } from "./engine/indexer/indexer-thread";
import { restartIfAddressSpaceIsLimited } from "./platform/address-space";

/** How editors start the server. Loading the argument parser would only delay their first answer. */
const PLAIN_SERVE = /^serve --stdio( --clientProcessId=\d+)?$/;
const USES_INDEXER = /^(search|similar|status|index|optimize|serve)$/;

const serve = async (indexDir?: string): Promise<void> => (await import("./lsp/serve")).serve(indexDir);

if (!(await restartIfAddressSpaceIsLimited())) {
  if (USES_INDEXER.test(process.argv[2])) startIndexerEarly();
  if (PLAIN_SERVE.test(process.argv.slice(2).join(" "))) await serve();
  else await (await import("./cli/program")).runProgram({ serve });
}
