#!/usr/bin/env node
// Starts one of the edges. They do not import each other, so `xun serve` is handed the language server from here.

/** How editors start the server. Loading the argument parser would only delay their first answer. */
const PLAIN_SERVE = /^serve --stdio( --clientProcessId=\d+)?$/;

const serve = async (indexDir?: string): Promise<void> => (await import("./lsp/serve")).serve(indexDir);

if (PLAIN_SERVE.test(process.argv.slice(2).join(" "))) await serve();
else await (await import("./cli/program")).runProgram({ serve });

export {};
