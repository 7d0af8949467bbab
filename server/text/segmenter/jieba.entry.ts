// jieba has a process of its own because nodejieba aborts on a bad file, and neither engine gives memory back. Only the
// channel to the parent keeps this process alive, so it ends with the parent, however that ends.
import { errorMessage } from "../../platform/errors";
import type { JiebaReply, LoadRequest } from "./messages";
import { loadNativeEngine } from "./native-engine";
import { breakTies } from "./ties";
import { loadWasmEngine } from "./wasm-engine";

function reply(message: JiebaReply): void {
  // With a callback, a parent that has gone meanwhile raises no error.
  process.send?.(message, () => undefined);
}

// A handler runs only after the load, so Ctrl+C in a terminal leaves no files behind.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

process.once("message", (request: LoadRequest) => {
  try {
    const cut = request.engine === "nodejieba" ? loadNativeEngine(request) : loadWasmEngine(request);
    // An engine that loads but cannot cut has not loaded.
    cut("分词");
    // An idle process would never collect the dictionary's text.
    globalThis.gc?.();
    const userWords = new Map(request.userWords);
    process.on("message", (text: string) =>
      reply(breakTies(cut(text), userWords).map((word) => word.length)),
    );
    reply([]);
  } catch (error) {
    reply({ error: errorMessage(error).split("\n")[0] });
  }
});
