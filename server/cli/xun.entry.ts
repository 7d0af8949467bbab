#!/usr/bin/env node
// How editors start the server. Loading the argument parser would only delay their first answer.
const PLAIN_SERVE = /^serve --stdio( --clientProcessId=\d+)?$/;

if (PLAIN_SERVE.test(process.argv.slice(2).join(" "))) (await import("../lsp/serve")).serve(undefined);
else await (await import("./program")).runProgram();

export {};
