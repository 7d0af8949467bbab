import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, it } from "mocha";
import { becomes, eventually } from "../harness/eventually.cjs";
import { findServers } from "../harness/processes.mjs";
import { useWindow } from "../harness/window.mjs";

describe("The status bar", () => {
  const ui = useWindow({
    ".gitignore": "secret.txt\n",
    "secret.txt": "hidden\n",
    "notes.txt": "中文分词\n",
    "image.bin": Buffer.alloc(64),
  });

  async function menu(label) {
    await ui.statusItem.click();
    await ui.pick(new RegExp(`^ ?${label}`));
  }

  async function searchWorks() {
    await ui.search("分词");
    await becomes(() => ui.rows(), ["notes.txt", " 中文分词"]);
  }

  /** Resolves once the process that it kills is not the server any more. */
  async function killServer() {
    const [server] = await eventually(() => {
      const servers = findServers(ui.host);
      assert.equal(servers.length, 1);
      return servers;
    });
    process.kill(server, "SIGKILL");
    await becomes(() => findServers(ui.host).includes(server), false);
  }

  it("leads to the index's figures", async () => {
    await menu("Index Figures");
    await becomes(() => ui.pickerRows(), /2 files indexed.*Index: [\d.]+ k?B.*Watching for changes/);
  });

  it("leads to the skipped files, with reasons", async () => {
    await menu("Skipped Files");
    await becomes(() => ui.pickerRows(), ["image.bin"]);
    assert.match((await ui.pickerRows(".label-description"))[0], /binary/i);
  });

  it("says why a file is not indexed", async () => {
    await ui.openFile("secret.txt");
    await menu("Why Is This File Not Indexed");
    await ui.notified(/secret\.txt is not indexed\..*\.gitignore/);
  });

  it("reindexes and clears", async () => {
    await menu("Reindex Workspace");
    await ui.notified(/reindexed 2 files/);
    await menu("Clear Index");
    await ui.notified(/stored index is removed/);
    await searchWorks();
  });

  it("shows a reindex's progress, and cancels it", async () => {
    const [server] = findServers(ui.host);
    // Held still, the server cannot finish before the click.
    process.kill(server, "SIGSTOP");
    try {
      await menu("Reindex Workspace");
      const toast = ui.page.locator(".notification-toast", { hasText: "Reindexing" });
      await toast.locator(".monaco-progress-container.active").waitFor();
      await toast.getByRole("button", { name: "Cancel" }).click();
      // The click has yet to reach the extension. Its menu comes by the same way, and so proves that it has.
      await ui.statusItem.click();
      await becomes(() => ui.pickerRows(), /Restart Server/);
      await ui.page.keyboard.press("Escape");
    } finally {
      process.kill(server, "SIGCONT");
    }
    await ui.notified(/Reindexing was cancelled/);
    await searchWorks();
  });

  it("restarts a server that crashes, and says so in the log", async () => {
    await killServer();
    await searchWorks();
    await menu("Show Log");
    await ui.page
      .locator(".part.panel")
      .getByText(/The.server.has.ended/)
      .waitFor();
  });

  it("gives up on a server that keeps crashing, until the user restarts it", async () => {
    await menu("Restart Server");
    await searchWorks();
    for (let crash = 0; crash < 5; crash++) await killServer();
    await becomes(() => ui.statusItem.getAttribute("aria-label"), /has stopped/);
    await becomes(() => ui.emptyState(), /server has stopped/);
    await ui.run("Notifications: Clear All Notifications");
    await ui.run("Xun: Reindex Workspace");
    await ui.page.locator(".notification-toast").getByRole("button", { name: "Restart Server" }).click();
    await searchWorks();
  });

  it("says that indexing has stopped when a part of the extension is missing", async () => {
    const { extensions } = ui.host;
    const installed = fs.readdirSync(extensions).find((name) => name.startsWith("xun-search."));
    const indexer = path.join(extensions, installed, "dist/indexer.js");
    fs.renameSync(indexer, `${indexer}.away`);
    try {
      await menu("Restart Server");
      await becomes(() => ui.statusItem.getAttribute("aria-label"), /Indexing has stopped/);
      await ui.search("not-in-any-file");
      await becomes(() => ui.summary(), /^No results, incomplete/);
      await becomes(() => ui.emptyState(), /Indexing has stopped/);
    } finally {
      fs.renameSync(`${indexer}.away`, indexer);
    }
    await menu("Restart Server");
    await searchWorks();
  });
});
