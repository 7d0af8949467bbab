import assert from "node:assert/strict";
import iconv from "iconv-lite";
import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

const legacy = (word) => iconv.encode(`这是一份${word}的说明文件，\r\n内容全部是中文。\n`, "gbk");
const MANY = Array.from({ length: 260 }, (_, at) => `many/${at}.txt`);

describe("Replace", () => {
  const ui = useWindow({
    "a.txt": "apple 1, apple 2\n",
    "b.txt": "😀 apple 3\r\n",
    "calls.txt": "call(one,\r\n  two)\r\n",
    "kept.txt": "pear stays\npear goes\n",
    "rows.txt": "kiwi 1\nkiwi 2\nkiwi 3\n",
    "other-rows.txt": "a kiwi\n",
    "names.js": "user User USER\ngetUser max_user MAX_USER\n",
    "fresh.txt": "plum\n",
    "stale.txt": "plum\n",
    "legacy.txt": legacy("过时"),
    "modern.txt": "过时\n",
    "credits.txt": "製作 one\n制作 two\n",
    "pay.properties": "low=\\u4f59\\u989d\\u4e0d\\u8db3\n",
    "pay.md": "账户余\n额\n",
    "draft.txt": "melon\n",
    "code.js": "grape(); // grape\n",
    ...Object.fromEntries(MANY.map((name) => [name, "fig\n".repeat(30)])),
  });
  const read = (...names) => names.map((name) => ui.read(name));
  const replaceAll = () => ui.box.getByRole("button", { name: "Replace All" }).click();

  async function start(query, summary, replacement, ...toggles) {
    await ui.search(query, ...toggles);
    await becomes(() => ui.summary(), summary);
    await ui.box.locator("#replacement").fill(replacement);
  }

  it("replaces a plain word everywhere in four actions, leaves no toggle on, and undoes it", async () => {
    await ui.keyboard.type("apple");
    await ui.keyboard.press("Tab");
    await ui.keyboard.insertText("$1 桃");
    await ui.keyboard.press("Enter");
    await ui.confirm(/^Replace 3 matches in 2 files with “\$1 桃”\?/, "Replace");
    await ui.notified(/^Replaced 3 matches in 2 files\.$/);
    assert.deepEqual(read("a.txt", "b.txt"), ["$1 桃 1, $1 桃 2\n", "😀 $1 桃 3\r\n"]);
    await becomes(() => ui.rows(), []);
    assert.deepEqual([await ui.box.locator('[aria-pressed="true"]').count(), await ui.tabs()], [0, []]);
    await ui.page.locator(".notification-list-item").getByRole("button", { name: "Undo" }).click();
    await becomes(() => ui.summary(), "3 matches in 2 files");
    assert.deepEqual(read("a.txt", "b.txt"), ["apple 1, apple 2\n", "😀 apple 3\r\n"]);
  });

  it("changes nothing if the question is cancelled", async () => {
    await start("apple", "3 matches in 2 files", "");
    await replaceAll();
    await ui.confirm(/^Delete 3 matches in 2 files\?/, "Cancel");
    await ui.box.locator("#replacement").fill("x");
    await ui.row("😀 apple→x 3").waitFor();
    assert.equal(ui.read("b.txt"), "😀 apple 3\r\n");
  });

  it("shows the new text, replaces one line or one file from its row, and undoes each", async () => {
    await start("kiwi", "4 matches in 2 files", "kiwifruit");
    await ui.clickRowButton("kiwi→kiwifruit 2", "Replace");
    await becomes(() => ui.read("rows.txt"), "kiwi 1\nkiwifruit 2\nkiwi 3\n");
    await becomes(() => ui.selectedRows(), ["kiwi→kiwifruit 3"]);
    await becomes(() => ui.summary(), "3 matches in 2 files");
    await ui.clickRowButton("rows.txt", "Replace");
    await becomes(() => ui.rows(), ["other-rows.txt", " a kiwi→kiwifruit"]);
    assert.deepEqual(read("rows.txt", "other-rows.txt"), [
      "kiwifruit 1\nkiwifruit 2\nkiwifruit 3\n",
      "a kiwi\n",
    ]);
    await ui.keyboard.press("Control+Z");
    await becomes(() => ui.read("rows.txt"), "kiwi 1\nkiwifruit 2\nkiwi 3\n");
    await becomes(() => ui.summary(), "3 matches in 2 files");
    await ui.tree.getByRole("button", { name: "Undo Replace" }).click();
    await becomes(() => ui.summary(), "4 matches in 2 files");
    assert.equal(ui.read("rows.txt"), "kiwi 1\nkiwi 2\nkiwi 3\n");
  });

  it("preserves case, also in the parts of camelCase and snake_case names", async () => {
    await start("user name:names.js", "6 matches in 1 file", "teamMember");
    await ui.keyboard.press("Alt+P");
    await ui.row(/^user→teamMember User→TeamMember/).waitFor();
    await replaceAll();
    await ui.confirm(/6 matches/, "Replace");
    await becomes(
      () => ui.read("names.js"),
      "teamMember TeamMember TEAMMEMBER\ngetTeamMember max_team_member MAX_TEAM_MEMBER\n",
    );
  });

  it("fills in a regular expression's groups, across lines", async () => {
    await start(
      String.raw`call\((\w+),\r?\n +(\w+)\)`,
      "1 match in 1 file",
      String.raw`call($2,\n$1)`,
      "regex",
    );
    await replaceAll();
    await ui.confirm(/1 match/, "Replace");
    await becomes(() => ui.read("calls.txt"), "call(two,\r\none)\r\n");
  });

  it("keeps to a scope", async () => {
    await start("grape", "1 match in 1 file", "vine", "comment");
    await replaceAll();
    await ui.confirm(/1 match/, "Replace");
    await becomes(() => ui.read("code.js"), "grape(); // vine\n");
  });

  it("leaves a dismissed line alone", async () => {
    await start("pear", "2 matches in 1 file", "date");
    await ui.clickRowButton("pear→date stays", "Dismiss");
    await becomes(() => ui.summary(), "1 match in 1 file");
    await replaceAll();
    await ui.confirm(/1 match/, "Replace");
    await becomes(() => ui.read("kept.txt"), "pear stays\ndate goes\n");
  });

  it("leaves alone, and reports, a file that has changed since the search", async () => {
    await start("plum", "2 matches in 2 files", "lime");
    await replaceAll();
    await ui.page.locator(".monaco-dialog-box").waitFor();
    ui.write({ "stale.txt": "a plum\n" });
    await ui.confirm(/2 matches/, "Replace");
    await ui.notified(/^Replaced 1 match in 1 file\. Left alone: stale\.txt \(.*changed since the search\)/);
    assert.deepEqual(read("fresh.txt", "stale.txt"), ["lime\n", "a plum\n"]);
  });

  it("keeps a legacy file's encoding and mixed line ends, and reports a text that it cannot hold", async () => {
    await start("过时", "2 matches in 2 files", "最新修订");
    await replaceAll();
    await ui.confirm(/2 matches/, "Replace");
    await ui.notified(/Replaced 2 matches/);
    assert.deepEqual(
      [ui.read("legacy.txt", null), ui.read("modern.txt")],
      [legacy("最新修订"), "最新修订\n"],
    );
    await start("最新修订", "2 matches in 2 files", "한글");
    await replaceAll();
    await ui.confirm(/2 matches/, "Replace");
    await ui.notified(/Left alone: legacy\.txt \(.*한/);
    assert.deepEqual([ui.read("legacy.txt", null), ui.read("modern.txt")], [legacy("最新修订"), "한글\n"]);
  });

  it("asks before it replaces a match that differs from the query by more than letter case", async () => {
    await start("製作", "2 matches in 1 file", "作成");
    await ui.row("制作→作成 two").locator(".codicon-warning").waitFor();
    await replaceAll();
    await ui.confirm(/^Replace 1 match in[^]*differently from the query: 1 match \(制作\)/, "Replace");
    await becomes(() => ui.rows(), ["credits.txt", " 制作→作成 two"]);
    await replaceAll();
    await ui.confirm(/制作/, "Replace Other Spellings Too");
    await becomes(() => ui.read("credits.txt"), "作成 one\n作成 two\n");
  });

  it("shows an escaped match as it reads and replaces it with escapes, but leaves one that a wrap cuts", async () => {
    await start("余额", "2 matches in 2 files", "结余");
    await ui.row("low=余额→结余不足").waitFor();
    await replaceAll();
    await ui.confirm(/^Replace 1 match in[^]*Left alone, as cut by a line break[^]*: 1 match/, "Replace");
    await ui.notified(/^Replaced 1 match in 1 file\. Left alone, as cut by a line break/);
    assert.deepEqual(read("pay.properties", "pay.md"), [
      "low=\\u7ed3\\u4f59\\u4e0d\\u8db3\n",
      "账户余\n额\n",
    ]);
  });

  it("edits unsaved text in its editor, and saves nothing", async () => {
    await ui.openFile("draft.txt");
    await ui.keyboard.insertText("melon and ");
    await start("melon", "2 matches in 1 file", "gourd");
    await replaceAll();
    await ui.confirm(/2 matches/, "Replace");
    await becomes(() => ui.editorText(), "gourd and gourd\n");
    assert.equal(ui.read("draft.txt"), "melon\n");
  });

  it("replaces more than the first page has, in several batches", async () => {
    await ui.query.fill("fig");
    await ui.box.locator("#replacement").fill("nut");
    await ui.keyboard.press("Control+Alt+Enter");
    await ui.confirm(/7,800 matches in 260 files/, "Replace");
    await ui.notified(/Replaced 7,800 matches in 260 files/);
    assert.deepEqual(new Set(read(...MANY)), new Set(["nut\n".repeat(30)]));
  });

  it("says why it cannot replace several terms", async () => {
    await start("apple 3", /^2 matches/, "x");
    await becomes(() => ui.summary(), /Replace needs a query with one text/);
    await replaceAll();
    await ui.notified(/Replace needs a query with one text/);
  });

  it("goes to the replace box on Replace in Results", async () => {
    await ui.run("Xun: Replace in Results…");
    await becomes(() => ui.box.locator("#replacement:focus").count(), 1);
  });
});
