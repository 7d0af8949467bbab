import path from "node:path";
import { describe, it } from "mocha";
import { folderAddress } from "../../../scripts/editor/code-server.mjs";
import { becomes } from "../harness/eventually.cjs";
import { writeFiles } from "../harness/files.cjs";
import { HANDBOOK } from "../harness/handbook.mjs";
import { Workbench } from "../harness/workbench.mjs";

describe("In Simplified Chinese", () => {
  it("the views, the query box and the status bar are translated", async function () {
    const context = await this.browser.newContext();
    // What a language pack sets. The packs themselves come only from the marketplace.
    await context.addInitScript('globalThis._VSCODE_NLS_LANGUAGE = "zh-cn"');
    const ui = new Workbench();
    try {
      await ui.open(
        context,
        folderAddress(this.editor.address, writeFiles(path.join(this.home, "zh"), HANDBOOK)),
      );
      await becomes(() => ui.statusItem.getAttribute("aria-label"), /已索引 5 个文件/);
      await ui.search("连接池");
      await becomes(() => ui.summary(), "4 个文件中的 8 处匹配");
      await becomes(() => ui.sidebar.locator(".pane-header .title").allTextContents(), ["搜索", "结果"]);
    } finally {
      await ui.close();
    }
  });
});
