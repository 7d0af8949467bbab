import fs from "node:fs";
import path from "node:path";
import { describe, it } from "mocha";
import { folderAddress } from "../../../scripts/editor/code-server.mjs";
import { startEditor } from "../harness/editor.mjs";
import { becomes } from "../harness/eventually.cjs";
import { writeFiles } from "../harness/files.cjs";
import { Workbench } from "../harness/workbench.mjs";

describe("In Restricted Mode", () => {
  it("links are not followed out of the workspace until it is trusted", async function () {
    const home = path.join(this.home, "restricted");
    const outside = writeFiles(path.join(home, "outside"), {
      "diary.txt": "osprey\n",
      "letter.txt": "osprey\n",
    });
    const root = writeFiles(path.join(home, "project"), { "own.txt": "osprey\n" });
    fs.symlinkSync(path.join(outside, "diary.txt"), path.join(root, "a-link.txt"));
    fs.symlinkSync(outside, path.join(root, "folder"));

    const editor = await startEditor(home, this.vsix, { release: this.release, asksForTrust: true });
    const ui = new Workbench();
    const files = async () => (await ui.topRows()).sort();
    try {
      await ui.open(await this.browser.newContext(), folderAddress(editor.address, root));
      await becomes(() => ui.statusItem.getAttribute("aria-label"), /\b1 file indexed/);
      await ui.search("osprey");
      await becomes(files, ["own.txt"]);

      // The command palette lists the same command only late in the editor's start.
      await ui.page.locator('[id="status.workspaceTrust"]').click();
      await ui.page
        .locator(".workspace-trust-editor")
        .getByRole("button", { name: /^Trust\b/ })
        .first()
        .click();
      await becomes(files, ["a-link.txt", "letter.txt", "own.txt"]);
    } finally {
      await ui.close();
      await editor.stop();
    }
  });
});
