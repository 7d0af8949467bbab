// nodejieba has a process of its own because it aborts on a bad file and never gives memory back. Only the channel to
// the parent keeps this process alive, so it ends with the parent, however that ends.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { messageOf } from "../../log";
import { type JiebaFiles, writeJiebaFiles } from "./jieba-files";
import type { JiebaReply, LoadRequest } from "./messages";
import { removeAbandonedFolders } from "./scratch-folder";

interface Addon {
  load(...files: JiebaFiles): boolean;
  cut(text: string, guessNewWords: boolean): string[];
}

function load(request: LoadRequest): Addon {
  removeAbandonedFolders(path.dirname(request.folder));
  fs.mkdirSync(request.folder, { mode: 0o700 });
  try {
    const requireHere = createRequire(import.meta.url);
    const root = path.dirname(requireHere.resolve("nodejieba/package.json"));
    const addonPath = path.join(root, "build/Release/nodejieba.node");
    const addon = requireHere(addonPath) as Addon;
    const files = writeJiebaFiles(
      addonPath,
      path.join(root, "submodules/cppjieba/dict/jieba.dict.utf8"),
      request,
    );
    // An idle process would never collect the dictionary's text.
    globalThis.gc?.();
    addon.load(...files);
    return addon;
  } finally {
    process.chdir(path.dirname(request.folder));
    fs.rmSync(request.folder, { recursive: true, force: true });
  }
}

function reply(message: JiebaReply): void {
  // With a callback, a parent that has gone meanwhile raises no error.
  process.send?.(message, () => undefined);
}

// A handler runs only after the load, so Ctrl+C in a terminal leaves no files behind.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

process.once("message", (request: LoadRequest) => {
  try {
    const addon = load(request);
    // Guessing joins neighbours such as 该 and 锁, which would hide real words from a whole-word search.
    process.on("message", (text: string) => reply(addon.cut(text, false).map((word) => word.length)));
    reply([]);
  } catch (error) {
    reply({ error: messageOf(error).split("\n")[0] });
  }
});
