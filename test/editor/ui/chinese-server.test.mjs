import path from "node:path";
import { after, before, describe, it } from "mocha";
import { folderAddress } from "../../../scripts/editor/code-server.mjs";
import { becomes } from "../harness/eventually.cjs";
import { writeFiles } from "../harness/files.cjs";
import { Workbench } from "../harness/workbench.mjs";

const FILES = {
  ".vscode/settings.json": JSON.stringify({ "xun.maxFileSizeMB": "large" }),
  "image.bin": Buffer.alloc(64),
  "long line.txt": "needle ".repeat(10_001),
};

describe("The server's messages, in a Chinese window,", () => {
  const ui = new Workbench();

  before(async function () {
    const context = await this.browser.newContext();
    // What a language pack sets. The packs themselves come only from the marketplace.
    await context.addInitScript('globalThis._VSCODE_NLS_LANGUAGE = "zh-cn"');
    const root = writeFiles(path.join(this.home, "zh-server"), FILES);
    await ui.open(context, folderAddress(this.editor.address, root));
  });

  after(() => ui.close());

  it("warn of a wrong setting", async () => {
    await ui.notified(/设置项 xun\.maxFileSizeMB 必须是.*（实际为 "large"），因此已被忽略。/);
  });

  it("say what is wrong with a query", async () => {
    await ui.search("regex:[needle");
    await becomes(() => ui.box.locator("#error").textContent(), "正则表达式 /[needle/ 无效：[ 没有闭合。");
  });

  it("say what was cut from the results", async () => {
    await ui.search("needle");
    await becomes(() => ui.summary(), /long line\.txt 中有一行的匹配过多/);
  });

  it("say why a file was skipped", async () => {
    await ui.statusItem.click();
    await ui.pick(/已跳过的文件/);
    await becomes(() => ui.pickerRows(".label-description"), ["二进制文件"]);
  });
});
