#!/usr/bin/env node
// The `xun` command. The rest of Xun is loaded only if no running server answers.
import { runCommandLine } from "./cli/ask-server";
import { restartIfAddressSpaceIsLimited } from "./platform/address-space";

async function main(args: string[]): Promise<void> {
  if (await restartIfAddressSpaceIsLimited()) return;
  process.exitCode = await runCommandLine(args, async (streams) => {
    const takeWorker = (await import("./engine/indexer/indexer-worker")).startWorkerEarly(args[0]);
    return (await import("./run-here")).runHere(args, takeWorker, streams);
  });
}

void main(process.argv.slice(2));
