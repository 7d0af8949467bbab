// The scratch folders and the server of one measurement. None outlasts it, even if it fails or is interrupted.
import os from "node:os";
import { eventually } from "../../support/eventually.mjs";
import { createFolder } from "../../support/scratch.mjs";
import { Server } from "../../support/server.mjs";

const INDEXING_SECONDS = 600;

/** Calls `use` with an empty folder, and with a function that starts a server on it once it has its files. */
export async function withWorkspace(use) {
  const [folder, index] = [createFolder(), createFolder()];
  let server;
  const dispose = async () => {
    await server?.kill();
    folder.dispose();
    index.dispose();
  };
  const interrupt = (signal) => dispose().then(() => process.exit(128 + os.constants.signals[signal]));
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    return await use(folder, async (queries) => {
      server = await Server.start({ folders: [folder.root], indexDir: index.root });
      await server.ready(INDEXING_SECONDS);
      return { server, segmenter: await loadSegmenter(server, queries) };
    });
  } finally {
    await dispose();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}

/** The server never waits for jieba, so the first queries would otherwise be ranked without it. Returns its state. */
async function loadSegmenter(server, queries) {
  const segmenterState = async () => (await server.status()).segmenter.state;
  // Not every query has a use for jieba.
  for (const { text } of queries.filter((query) => /\p{Script=Han}/u.test(query.text))) {
    await server.search(text);
    if ((await segmenterState()) !== "idle") break;
  }
  return eventually(async () => {
    const state = await segmenterState();
    if (state === "loading") throw new Error("jieba is still loading.");
    return state;
  });
}
