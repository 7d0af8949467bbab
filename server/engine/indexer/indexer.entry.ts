import { parentPort } from "node:worker_threads";
import { InputError, errorMessage } from "../../platform/errors";
import { createIdleCollector } from "../../platform/memory";
import { Indexer } from "./indexer";
import type { Call, IndexerEvent, IndexerOptions } from "./messages";

/**
 * Garbage collection after a large crawl takes every core for 0.1 s. The sooner it runs, the fewer searches it
 * delays.
 */
const GC_IDLE_MS = 750;

const noteWork = createIdleCollector(GC_IDLE_MS);
const send = (event: IndexerEvent): void => {
  parentPort?.postMessage(event);
  noteWork();
};

async function answer(indexer: Indexer, { id, method, args }: Call): Promise<void> {
  try {
    if (method !== "setFolders") await indexer.whenSetUp();
    const value = await (indexer[method] as (...given: unknown[]) => unknown)(...args);
    indexer.announce();
    send({ kind: "answer", id, value });
  } catch (error) {
    send({ kind: "failure", id, message: errorMessage(error), isInputError: error instanceof InputError });
  }
}

parentPort?.once("message", (options: IndexerOptions) => {
  const indexer = new Indexer(options, send);
  parentPort?.on("message", (call: Call) => void answer(indexer, call));
});
