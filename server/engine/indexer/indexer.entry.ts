import { parentPort, workerData } from "node:worker_threads";
import { errorMessage } from "../../platform/errors";
import { LazyIndexer } from "./lazy-indexer";
import type { Call, IndexerEvent, IndexerOptions, ThreadStart } from "./messages";
import { SegmentOutbox } from "./segment-delivery";

const outbox = new SegmentOutbox();
const send = (event: IndexerEvent): void =>
  parentPort?.postMessage(event.kind === "state" ? outbox.omitSent(event) : event);

async function answer(indexer: LazyIndexer, call: Call): Promise<void> {
  const { id, method } = call;
  try {
    send({ kind: "answer", id, value: await indexer.answer(call) });
  } catch (error) {
    // The indexer is a script of its own, with its own copy of the class.
    const isInputError = error instanceof Error && error.name === "InputError";
    send({ kind: "failure", id, message: errorMessage(error), isInputError });
  }
  if (method === "close") process.exit();
}

if (!(workerData as ThreadStart).mayUseCheckpoint) void import("./indexer");

parentPort?.once("message", (options: IndexerOptions) => {
  const indexer = new LazyIndexer(options, send);
  parentPort?.on("message", (call: Call) => void answer(indexer, call));
});
