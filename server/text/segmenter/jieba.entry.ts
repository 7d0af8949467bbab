// jieba runs in a child process because nodejieba aborts on a bad file, and neither engine ever frees its
// memory. Only the IPC channel keeps this process alive, so it exits with the parent, however the parent ends.
import { errorMessage } from "../../platform/errors";
import type { JiebaReply, LoadRequest } from "./jieba-process";
import { loadNativeEngine } from "./native-engine";
import { breakTies } from "./ties";
import { loadWasmEngine } from "./wasm-engine";

function reply(message: JiebaReply): void {
  // With a callback, sending to a parent that has exited raises no error.
  process.send?.(message, () => undefined);
}

// A signal handler cannot interrupt the synchronous load, so Ctrl+C in a terminal leaves no files behind.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

process.once("message", (request: LoadRequest) => {
  try {
    const cut = request.engine === "nodejieba" ? loadNativeEngine(request) : loadWasmEngine(request);
    // An engine that cannot cut counts as a failed load.
    cut("分词");
    const userWords = new Map(request.userWords);
    process.on("message", (text: string) =>
      reply(breakTies(cut(text), userWords).map((word) => word.length)),
    );
    reply([]);
  } catch (error) {
    reply({ error: errorMessage(error).split("\n")[0] });
  }
});
