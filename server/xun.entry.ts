#!/usr/bin/env node
// The rest of Xun is loaded only if no running server answers.
import { runCommandLine } from "./cli/ask-server";
import { restartIfAddressSpaceIsLimited } from "./platform/address-space";

const args = process.argv.slice(2);
if (!(await restartIfAddressSpaceIsLimited()))
  process.exitCode = await runCommandLine(args, async (streams) =>
    (await import("./run-here")).runHere(args, streams),
  );
