// Folders and servers that last as long as the vitest test that asks for them.
import { onTestFinished } from "vitest";
import { createFolder } from "./scratch.mjs";
import { Server } from "./server.mjs";

export function tempFolder(files) {
  const folder = createFolder(files);
  onTestFinished(folder.dispose);
  return folder;
}

/** Takes the options of `Server.start`; the index goes to a temporary folder unless `indexDir` is given. */
export async function startServer({ indexDir = tempFolder().root, ...options }) {
  const server = await Server.start({ indexDir, ...options });
  onTestFinished(() => server.kill());
  return server;
}

/** A folder of `files`, and a server that has indexed it. */
export async function serveFiles(files, options) {
  const disk = tempFolder(files);
  const indexDir = tempFolder().root;
  const server = await startServer({ folders: [disk.root], indexDir, ...options });
  await server.ready();
  return { disk, server, indexDir };
}
