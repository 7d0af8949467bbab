import { expect } from "vitest";
import { eventually } from "./eventually.mjs";
import { afterTest } from "./fixtures.mjs";
import { createFolder } from "./scratch.mjs";
import { Server } from "./server.mjs";

/** One server for a file's tests that only search. To start one, and its jieba, takes longer than most of them do. */
export class SharedServer {
  #indexDir;
  #server;

  /** `afterAll` is the runner's hook. */
  constructor(afterAll) {
    afterAll(async () => {
      await this.#server?.kill();
      this.#indexDir?.dispose();
    });
  }

  /** Call inside a test. The server has just these folders and settings until the test ends. */
  async serve({ folders = [], settings = {}, credentials }) {
    if (this.#server) {
      this.#server.configure(settings);
      this.#server.changeFolders({ added: folders });
    } else {
      this.#indexDir = createFolder();
      this.#server = await Server.start({ indexDir: this.#indexDir.root, folders, settings, credentials });
    }
    const server = this.#server;
    const holdsFolders = (count) =>
      eventually(async () => expect((await server.ready()).folders).toHaveLength(count));
    afterTest(() => {
      server.changeFolders({ removed: folders });
      return holdsFolders(0);
    });
    await holdsFolders(folders.length);
    return server;
  }
}
