// Serves the Model Context Protocol on standard input and output, from the start of the process to its end.
import { Console } from "node:console";
import { setImmediate, setTimeout } from "node:timers/promises";
import { inspect } from "node:util";
import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { displayName, name, version } from "../../package.json";
import type { Settings } from "../../shared/settings";
import { Searcher } from "../engine/sharing/searcher";
import type { RunCommand } from "../engine/sharing/served-request";
import { errorMessage, InputError, type Log } from "../platform/errors";
import { TOOLS, writeInstructions } from "./declarations";
import { ConfinedFolders } from "./folders";
import { McpServer, StdioServerTransport } from "./libraries";
import { toRow } from "./rows";
import { Tools } from "./tools";

/** A message may repeat an argument of any length. */
const MAX_MESSAGE_BYTES = 2000;
/** How long calls may go on once the input has closed, as it does at once for a script that pipes them in. */
const LAST_CALLS_MS = 5000;

export interface McpOptions {
  folders: { uri: string; name: string; root: string }[];
  settings: Settings;
  indexDir?: string;
}

const log: Log = (level, message) => {
  if (level === "warning") console.error(`xun: ${toRow(message, MAX_MESSAGE_BYTES)}`);
};

/** Resolves once the client has gone and the index is committed. */
export async function serveMcp(
  { folders, settings, indexDir }: McpOptions,
  runCommand: RunCommand,
): Promise<void> {
  // A dependency's console.log would corrupt the protocol.
  globalThis.console = new Console(process.stderr);
  process.on("unhandledRejection", (error) => console.error(inspect(error)));
  const confined = new ConfinedFolders(
    folders.map(({ root }) => root),
    process.cwd(),
  );
  const searcher = new Searcher({
    folders: folders.map(({ uri, name }) => ({ uri, name })),
    settings: { ...settings, confineLinks: true },
    indexDir,
    log,
    runCommand,
  });
  const calls = new Set<Promise<unknown>>();
  const server = createServer(new Tools(searcher, confined), writeInstructions(confined), calls);
  try {
    const ended = waitForEnd(server, calls);
    await server.connect(new StdioServerTransport());
    await ended;
    await server.close();
  } finally {
    await searcher.close();
    process.stdin.destroy();
  }
}

/** `calls` holds the calls that are under way. */
function createServer(tools: Tools, instructions: string, calls: Set<Promise<unknown>>): McpServer {
  const server = new McpServer({ name, title: displayName, version }, { instructions });
  server.server.onerror = (error) => log("warning", error.message);
  const track = (answer: Promise<string>, signal: AbortSignal): Promise<CallToolResult> => {
    const call = toResult(answer, signal).finally(() => calls.delete(call));
    calls.add(call);
    return call;
  };
  server.registerTool("search", TOOLS.search, (args, { signal }) =>
    track(tools.search(args, signal), signal),
  );
  server.registerTool("definitions", TOOLS.definitions, (args, { signal }) =>
    track(tools.definitions(args, signal), signal),
  );
  server.registerTool("count", TOOLS.count, (args, { signal }) => track(tools.count(args, signal), signal));
  server.registerTool("similar", TOOLS.similar, (args, { signal }) =>
    track(tools.similar(args, signal), signal),
  );
  return server;
}

async function toResult(answer: Promise<string>, signal: AbortSignal): Promise<CallToolResult> {
  try {
    return { content: [{ type: "text", text: await answer }] };
  } catch (error) {
    if (!(error instanceof InputError) && !signal.aborted) console.error(inspect(error));
    return {
      content: [{ type: "text", text: toRow(errorMessage(error), MAX_MESSAGE_BYTES) }],
      isError: true,
    };
  }
}

function waitForEnd(server: McpServer, calls: Set<Promise<unknown>>): Promise<void> {
  const finishCalls = async (): Promise<void> => {
    // The SDK takes a turn to start a call that it has read, and another to send its answer.
    await setImmediate();
    await Promise.race([Promise.all(calls), setTimeout(LAST_CALLS_MS, undefined, { ref: false })]);
    await setImmediate();
  };
  return new Promise((resolve) => {
    const end = (): void => resolve();
    for (const event of ["end", "error"]) process.stdin.once(event, () => void finishCalls().then(end));
    process.stdout.on("error", end);
    process.once("SIGINT", end).once("SIGTERM", end);
    server.server.onclose = end;
  });
}
