import { parentPort } from "node:worker_threads";
import { InputError, errorMessage } from "../../platform/errors";
import { Indexer } from "./indexer";
import type { Call, IndexerEvent, IndexerOptions } from "./messages";
import { SegmentOutbox } from "./segment-delivery";

const outbox = new SegmentOutbox();
const send = (event: IndexerEvent): void =>
  parentPort?.postMessage(event.kind === "state" ? outbox.omitSent(event) : event);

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
