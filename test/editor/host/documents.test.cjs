const assert = require("node:assert/strict");
const iconv = require("iconv-lite");
const { afterEach, describe, it } = require("mocha");
const vscode = require("vscode");
const { becomes } = require("../harness/eventually.cjs");
const { found, open, write } = require("./workspace.cjs");

const run = vscode.commands.executeCommand;
const replaceStart = (editor, length, text) =>
  editor.edit((edit) => edit.replace(new vscode.Range(0, 0, 0, length), text));

describe("An open document", () => {
  afterEach(() => run("workbench.action.revertAndCloseActiveEditor"));

  it("is searched as it is in the editor, until it is reverted", async () => {
    write({ "draft.txt": "ondisk\n" });
    await becomes(() => found("ondisk"), ["first/draft.txt"]);
    const editor = await open("draft.txt");
    await replaceStart(editor, 6, "草稿");
    await replaceStart(editor, 0, "未保存的");
    await becomes(() => found("未保存的草稿"), ["first/draft.txt"]);
    assert.deepEqual(await found("ondisk"), []);
    await run("workbench.action.files.revert");
    await becomes(() => found("ondisk"), ["first/draft.txt"]);
    assert.deepEqual(await found("草稿"), []);
  });

  it("stays found across a save, and follows the disk afterwards", async () => {
    write({ "saved.txt": "\n" });
    const editor = await open("saved.txt");
    await replaceStart(editor, 0, "justsaved");
    await editor.document.save();
    await becomes(() => found("justsaved"), ["first/saved.txt"]);
    write({ "saved.txt": "overwritten\n" });
    await becomes(() => found("overwritten"), ["first/saved.txt"]);
  });

  it("keeps its unsaved text searchable across a restart of the server", async () => {
    write({ "kept.txt": "\n" });
    await replaceStart(await open("kept.txt"), 0, "survivor");
    await run("xun.restart");
    await becomes(() => found("survivor"), ["first/kept.txt"]);
  });

  it("is still found by its real text when the editor has misread its encoding", async () => {
    write({ "legacy.txt": iconv.encode("这是一份用旧编码保存的说明文件，内容是中文。\n", "gbk") });
    await becomes(() => found("旧编码"), ["first/legacy.txt"]);
    const { document } = await open("legacy.txt");
    assert.match(document.getText(), /\ufffd/);
    assert.deepEqual(await found("旧编码"), ["first/legacy.txt"]);
  });
});
