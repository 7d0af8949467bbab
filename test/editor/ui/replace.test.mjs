import assert from "node:assert/strict";
import iconv from "iconv-lite";
import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

const legacy = (word) => iconv.encode(`这是一份${word}的说明文件，内容全部是中文。\n`, "gbk");

describe("Replace", () => {
  const ui = useWindow({
    "a.txt": "apple 1, apple 2\n",
    "b.txt": "😀 apple 3\r\n",
    "calls.txt": "call(one,\r\n  two)\r\n",
    "kept.txt": "pear stays\npear goes\n",
    "fresh.txt": "plum\n",
    "stale.txt": "plum\n",
    "legacy.txt": legacy("过时"),
    "modern.txt": "过时\n",
    "credits.txt": "製作 by DESK\n制作 by Ｄｅｓｋ\n",
  });

  async function start(query, mode, files) {
    await ui.search(query, mode);
    await becomes(async () => (await ui.topRows()).sort(), files);
  }

  async function preview(title, replacement) {
    if (title) await ui.run("Xun: Replace in Results…");
    await ui.answer(title ?? /^Replace in/, replacement);
    await ui.page.locator(".bulk-edit-panel .monaco-list-row").first().waitFor();
  }

  const apply = () => ui.page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();

  it("goes through the refactor preview, and is undone in one step", async () => {
    await start("apple", "literal", ["a.txt", "b.txt"]);
    await ui.row("apple 1, apple 2").click();
    await preview("Replace in 2 files", "$1 桃");
    assert.equal(ui.read("a.txt"), "apple 1, apple 2\n");
    await apply();
    await becomes(() => [ui.read("a.txt"), ui.read("b.txt")], ["$1 桃 1, $1 桃 2\n", "😀 $1 桃 3\r\n"]);
    await becomes(() => ui.rows(), []);
    await ui.openFile("a.txt");
    await ui.keyboard.press("Control+Z");
    await becomes(async () => (await ui.topRows()).sort(), ["a.txt", "b.txt"]);
    // Only files with a tab are saved, and one that was changed in the background gets its tab a moment later.
    await becomes(() => ui.tabs(), ["a.txt", "b.txt"]);
    await ui.run("File: Save All Files");
    await becomes(() => [ui.read("a.txt"), ui.read("b.txt")], ["apple 1, apple 2\n", "😀 apple 3\r\n"]);
  });

  it("fills in a regular expression's groups, across lines", async () => {
    await start(String.raw`call\((\w+),\r?\n +(\w+)\)`, "regex", ["calls.txt"]);
    await preview("Replace in 1 file", "call($2, $1)");
    await apply();
    await becomes(() => ui.editorText(), "call(two, one)\n");
  });

  it("leaves a dismissed line alone", async () => {
    await start("pear", "literal", ["kept.txt"]);
    await ui.contextMenu(ui.row("pear stays"), "Dismiss");
    await ui.row("pear stays").waitFor({ state: "hidden" });
    await preview("Replace in 1 file", "fig");
    await apply();
    await becomes(() => ui.editorText(), "pear stays\nfig goes\n");
  });

  it("leaves alone, and reports, a range whose text has changed since the search", async () => {
    await start("plum", "literal", ["fresh.txt", "stale.txt"]);
    await ui.run("Xun: Replace in Results…");
    await becomes(() => ui.pickerTitle(), "Replace in 2 files");
    ui.write({ "stale.txt": "a plum\n" });
    await ui.row("a plum").waitFor();
    await preview(undefined, "lime");
    await ui.notified(/has changed since the search.*: stale\.txt:1$/m);
    await apply();
    await becomes(() => ui.rows(), ["stale.txt", " a plum"]);
    await becomes(() => ui.editorText(), "lime\n");
  });

  it("keeps a legacy file in its encoding", async () => {
    await start("过时", "literal", ["legacy.txt", "modern.txt"]);
    await preview("Replace in 2 files", "最新修订");
    await apply();
    await becomes(
      () => [ui.read("legacy.txt", null), ui.read("modern.txt")],
      [legacy("最新修订"), "最新修订\n"],
    );
  });

  it("leaves unticked a match that differs from the query by more than letter case", async () => {
    for (const [query, replacement, result] of [
      ["製作", "作成", "作成 by DESK\n制作 by Ｄｅｓｋ\n"],
      ["desk", "me", "作成 by me\n制作 by Ｄｅｓｋ\n"],
    ]) {
      await ui.search(query, ...(query === "製作" ? ["literal"] : []));
      await becomes(async () => (await ui.rows()).length, 3);
      await preview("Replace in 1 file", replacement);
      await ui.notified(/left unticked.*: 1$/m);
      const changes = (checked) =>
        ui.page.locator(".bulk-edit-panel .textedit").getByRole("checkbox", { checked });
      await becomes(async () => [await changes(true).count(), await changes(false).count()], [1, 1]);
      await apply();
      await becomes(() => ui.editorText(), result);
    }
  });

  it("asks for a literal or regular-expression search first", async () => {
    await ui.query.fill("apple");
    await ui.row("b.txt").waitFor();
    await ui.run("Xun: Replace in Results…");
    await ui.notified(/needs a literal or regular-expression search/);
  });
});
