import assert from "node:assert/strict";
import iconv from "iconv-lite";
import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { HANDBOOK } from "../harness/handbook.mjs";
import { useWindow } from "../harness/window.mjs";

const MARKUP = "$(pwd) <img src=x onerror=alert(1)> [x](command:xun.restart)";
const MARKUP_NAME = "$(pwd) <b>[x](command:xun.restart).txt";

/** The server and the editor write these differently in a URI. */
const ODD_FOLDERS = ["c++", "@types", "app/(auth)"];

describe("In the editor and the Explorer", () => {
  const ui = useWindow({
    ...HANDBOOK,
    "call.txt": "this OR that\n",
    "either.txt": "this\n",
    "旧文件.txt": iconv.encode("这份说明书是很多年以前用旧编码保存的。\n", "gbk"),
    ...Object.fromEntries(ODD_FOLDERS.map((folder, at) => [`${folder}/odd${at}.txt`, "kestrel, kestrel\n"])),
    [MARKUP_NAME]: `marker ${MARKUP}\n`,
  });
  const explorerRow = (name) => ui.sidebar.locator(".explorer-folders-view").getByText(name, { exact: true });

  it("the context menu searches the selection as a literal", async () => {
    await ui.openFile("call.txt");
    await ui.keyboard.press("Shift+End");
    await ui.contextMenu(ui.editor.getByText("that"), "Search Selection with Xun");
    await becomes(() => ui.rows(), ["call.txt", " this OR that"]);
  });

  it("a selected word is searched without turning Literal on", async () => {
    await ui.openFile("either.txt");
    await ui.keyboard.press("Shift+End");
    await ui.contextMenu(ui.editor.getByText("this"), "Search Selection with Xun");
    await becomes(() => ui.query.inputValue(), "this");
    await becomes(() => ui.box.locator('[aria-pressed="true"]').count(), 0);
  });

  it("the context menu searches in a folder", async () => {
    await ui.run("View: Show Explorer");
    await ui.contextMenu(explorerRow("src"), "Search in This Folder with Xun");
    await ui.box.getByRole("button", { name: "Remove src" }).waitFor();
    await ui.query.fill("连接");
    await becomes(async () => (await ui.topRows()).sort(), ["pool.ts", "workers.py"]);
  });

  it("the context menu finds similar files", async () => {
    await ui.openFile("src/workers.py");
    await ui.contextMenu(ui.editor.getByText("return"), "Find Similar Files");
    await becomes(async () => (await ui.topRows())[0], "pool.ts");
    assert.ok(!(await ui.topRows()).includes("workers.py"));
    await ui.box.getByRole("button", { name: "Remove Similar to workers.py" }).waitFor();
  });

  it("a hit in a legacy-encoded file opens readable, also if it was open as nonsense", async () => {
    await ui.query.fill("旧编码");
    await ui.row(/旧编码/).click();
    await becomes(() => ui.editorText(), /^这份说明书/);
    await ui.run("Change File Encoding");
    await ui.pick("Reopen with Encoding");
    await ui.pickerRow("Simplified Chinese (GBK)").waitFor();
    await ui.pickerInput.fill("UTF-8");
    await ui.pick("UTF-8");
    await becomes(() => ui.editorText(), /\ufffd/);
    await ui.row(/旧编码/).click();
    await becomes(() => ui.editorText(), /^这份说明书/);
    await becomes(() => ui.place(), "旧文件.txt Ln 1, Col 16 (3 selected)");
  });

  it("matches are marked in files whose URIs can be written in several ways", async () => {
    await ui.query.fill("kestrel");
    for (const at of ODD_FOLDERS.keys()) {
      await ui.openFile(`${ODD_FOLDERS[at]}/odd${at}.txt`);
      await becomes(() => ui.marks(), 2);
    }
  });

  it("markup in files and names stays text in the tree and its tooltips", async () => {
    await ui.query.fill("marker");
    // A long name loses its middle.
    await becomes(() => ui.topRows(), /^\$\(pwd\) <b>.*restart\)\.txt$/);
    assert.equal((await ui.rows())[1], ` marker ${MARKUP}`);
    const hover = ui.page.locator(".workbench-hover");
    await ui
      .row(/^marker/)
      .locator(".highlight")
      .hover();
    await becomes(() => hover.textContent(), `Line 1: marker ${MARKUP}`);
    assert.equal(await hover.locator("a, img, .codicon").count(), 0);
  });

  it("markup stays text in the palette", async () => {
    await ui.searchInPalette("marker");
    await becomes(async () => (await ui.pickerRows())[0], /^marker \$\(pwd\) <img src=x onerror=/);
    assert.equal((await ui.pickerDetails())[0], `${MARKUP_NAME}:1 · 1 line`);
  });

  it("markup stays text in notifications and the query box, whose policy allows no other script", async () => {
    await ui.query.fill("marker");
    await ui.row(/^marker/).dblclick();
    await becomes(() => ui.activeTab(), MARKUP_NAME);
    await ui.editor.getByText("onerror").click();
    await ui.run("Xun: Why Is This File Not Indexed?");
    await ui.notified(/<b>\[x\]\u2060\(command:xun.restart\).txt is indexed/);
    await ui.run("Xun: Find Similar Files");
    await becomes(() => ui.box.locator("#chips").textContent(), `Similar to ${MARKUP_NAME}`);
    const policy = await ui.box.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
    assert.match(policy, /^default-src 'none';.* script-src 'nonce-[\w-]+';/);
    assert.doesNotMatch(policy, /unsafe/);
  });

  it("the walkthrough shows its pages", async () => {
    // A narrow walkthrough hides them.
    await ui.run("View: Toggle Primary Side Bar Visibility");
    await ui.run("Welcome: Open Walkthrough...");
    await ui.pick("Get Started with Xun Search");
    await ui.page.getByText("Jump to the best hit").waitFor();
    const page = ui.page
      .frameLocator(".getting-started-media iframe.webview.ready")
      .frameLocator("#active-frame");
    await page.getByText("Go back to where you were").waitFor();
  });

  it("history and saved searches survive a restart", async () => {
    await ui.search("this OR that", "literal");
    await ui.keyboard.press("Enter");
    await ui.run("Xun: Save Search…");
    await ui.answer("Save Search", "My search");
    await ui.run("Xun: Run Saved Search…");
    await ui.pick("My search");
    await ui.queryFocused();
    await ui.reload();
    await ui.showSidebar();
    await becomes(() => ui.summary(), /files/);
    await ui.query.fill("");
    await ui.keyboard.press("ArrowUp");
    await becomes(() => ui.query.inputValue(), "this OR that");
    await ui.query.fill("");
    await ui.run("Xun: Run Saved Search…");
    await ui.pick("My search");
    await becomes(() => ui.rows(), ["call.txt", " this OR that"]);
    await ui.run("Xun: Delete Saved Search…");
    await ui.pick("My search");
    await ui.run("Xun: Run Saved Search…");
    await ui.notified(/no saved searches/);
  });
});
