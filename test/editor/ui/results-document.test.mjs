import assert from "node:assert/strict";
import iconv from "iconv-lite";
import { describe, it } from "mocha";
import { becomes, eventually } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

const HEADER = "# Query: zebra sort:path\n# Options: \n# Scopes: \n# Include: \n# Exclude: \n# Context: 2\n";
const BODY = `
// 2 files · 2 matching lines

herd.js
  § count
     1- function count() {
     2-     const open = \`
     3:         zebra\`;
     4-     return 12;

旧文件.txt
     1- 这份说明书是很多年以前用旧编码保存的。
     2: 斑马就是 zebra。`;

describe("The results document", () => {
  const ui = useWindow({
    "herd.js": "function count() {\n    const open = `\n        zebra`;\n    return 12;\n",
    "旧文件.txt": iconv.encode("这份说明书是很多年以前用旧编码保存的。\n斑马就是 zebra。\n", "gbk"),
    "tabs.txt": "one\n\ttwo\n\t\tcivet\n",
    "other.txt": "Okapi\nokapi\n",
    "bundle.min.js": `\t${"a=1;".repeat(50_000)}tapir();${"b=2;".repeat(50_000)}\n`,
  });
  const row = (text) => ui.editor.locator(".view-line", { hasText: text });
  const text = () => ui.editorText();

  async function openDocument(query = "zebra sort:path") {
    await ui.query.fill(query);
    await becomes(async () => (await ui.rows()).length > 0, true);
    await ui.run("Xun: Open Results as Document");
    await ui.editor.locator(".monaco-editor.focused .view-line", { hasText: "//" }).waitFor();
  }

  async function retype(start, line) {
    await row(start).click({ position: { x: 2, y: 5 } });
    await ui.keyboard.press("Home");
    await ui.keyboard.press("Shift+End");
    await ui.keyboard.insertText(line);
  }

  async function backToDocument() {
    await ui.page.locator(".tab", { hasText: "Xun (" }).click();
    await row("# Query").waitFor();
  }

  it("indents matching and context lines alike, under a header with its search", async () => {
    await openDocument();
    await becomes(text, HEADER + BODY);
    await becomes(() => ui.marks(), 2);
  });

  it("draws each tab of an indent equally wide", async () => {
    await openDocument("civet");
    await becomes(text, /1- one\n +2- ( +)two\n +3: \1\1civet$/);
  });

  it("colours its parts, and the code in its own language", async () => {
    await openDocument();
    const colourOf = (line, token) =>
      row(line)
        .locator("span > span", { hasText: token })
        .first()
        .evaluate((span) => span.ownerDocument.defaultView.getComputedStyle(span).color, undefined, {
          timeout: 1000,
        });
    await eventually(async () => {
      const plain = await colourOf("说明书", "说明书");
      const parts = [
        ["# Query", "Query"],
        ["herd.js", "herd"],
        ["§", "count"],
        ["斑马", "2"],
        ["function", "function"],
      ];
      for (const part of parts) assert.notEqual(await colourOf(...part), plain, part.join());
      assert.notEqual(await colourOf("return", "return"), await colourOf("return", "12"));
      // Each row is read by itself, so the string that one leaves open does not run on.
      assert.notEqual(await colourOf("const", "`"), await colourOf("zebra`", "zebra"));
    });
  });

  it("shows only a window of a minified line", async () => {
    await openDocument("tapir");
    await ui.keyboard.press("Control+End");
    await becomes(() => ui.editorText(), /\n {5}1: +….{10,40}tapir\(\);.{100,200}…$/);
  });

  it("searches again on Enter in its header, with the edited query and options", async () => {
    await openDocument();
    await retype("# Query", "# Query: Okapi");
    await retype("# Context", "# Context: 0");
    await retype("# Options", "# Options: caseSensitive ");
    await ui.keyboard.press("Enter");
    await becomes(
      text,
      /^# Query: Okapi\n[^]*: 0\n\n\/\/ 1 file · 1 matching line\n\nother.txt\n {5}1: Okapi$/,
    );
    await becomes(
      async () => [await ui.tabs(), await ui.tabs(".dirty"), await ui.marks()],
      [["Xun (Okapi)"], [], 1],
    );
    await becomes(() => ui.place(), "Xun (Okapi) Ln 2, Col 26");
    await ui.editor.locator(".monaco-editor.focused").waitFor();
    await ui.keyboard.press("Control+End");
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), "other.txt Ln 1, Col 6 (5 selected)");
  });

  it("searches again from its code lens and its title's button", async () => {
    await openDocument();
    for (const control of [
      ui.editor.locator(".codelens-decoration a"),
      ui.editor.locator('.editor-actions [aria-label^="Search Again"]'),
    ]) {
      await retype("// 2", "// gone");
      await row("// gone").waitFor();
      await control.click();
      await becomes(text, HEADER + BODY);
    }
  });

  it("completes the words of its header", async () => {
    await openDocument();
    await retype("# Scopes", "# Scopes: noT");
    await ui.keyboard.press("Control+Space");
    await ui.page.locator(".suggest-widget .focused", { hasText: "noTests" }).waitFor();
    await ui.keyboard.press("Enter");
    await becomes(text, /^# Scopes: noTests$/m);
  });

  it("says what is wrong with a search, and loses nothing", async () => {
    await openDocument();
    await retype("# Query", "# Query: regex:[z-a]");
    await ui.keyboard.press("Enter");
    await ui.notified(/out of order/i);
    await ui.editor.locator(".squiggly-error").waitFor();
    await retype("# Context", "# Context: many");
    await ui.keyboard.press("Enter");
    await ui.notified(/has “many” where it takes: 0–100/);
    assert.equal(await text(), HEADER.replace("zebra sort:path", "regex:[z-a]").replace("2", "many") + BODY);
  });

  it("opens the right line in the right encoding after rows were deleted and edited", async () => {
    await openDocument();
    for (const deleted of ["function", "旧文件.txt"]) {
      await row(deleted).click();
      await ui.keyboard.press("Control+Shift+K");
      await row(deleted).waitFor({ state: "detached" });
    }
    await ui.keyboard.press("Control+End");
    await ui.keyboard.type(" done");
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), "旧文件.txt Ln 2, Col 11 (5 selected)");
    await becomes(() => ui.editorText(), /斑马就是/);
    await backToDocument();
    // Forced, because the editor draws a link anew as the pointer reaches it.
    await ui.editor
      .locator(".detected-link", { hasText: "3" })
      .click({ modifiers: ["Control"], force: true });
    await becomes(() => ui.place(), "herd.js Ln 3, Col 14 (5 selected)");
  });

  it("is not searched itself, and closes without a question after an edit", async () => {
    await openDocument();
    await ui.keyboard.type(" okapi");
    await ui.searchInPalette("okapi");
    await becomes(() => ui.pickerTitle(), /^1 file/);
    await ui.keyboard.press("Escape");
    await becomes(() => ui.tabs(), ["Xun (zebra sort:path)"]);
    await retype("# Include", "# Include: src");
    await ui.page.locator(".tab.dirty").click({ button: "middle" });
    await becomes(() => ui.tabs(), []);
  });

  it("runs its last search again after a reload", async () => {
    await openDocument();
    await retype("# Query", "# Query: okapi");
    await ui.keyboard.press("Enter");
    await becomes(
      async () => [await ui.tabs(), await row("other.txt").count(), await ui.tabs(".dirty")],
      [["Xun (okapi)"], 1, []],
    );
    await ui.reload();
    await becomes(text, /^# Query: okapi\n[^]*Press Enter/);
    await row("# Query").click();
    await ui.keyboard.press("Enter");
    await becomes(text, /other.txt\n {5}1: Okapi\n {5}2: okapi$/);
  });

  it("says where it cuts", async () => {
    await openDocument();
    ui.write(Object.fromEntries(Array.from({ length: 5010 }, (_, at) => [`many/${at}.txt`, "gnu\n"])));
    await ui.page.locator('.statusbar-item[aria-label*="5,015"]').waitFor();
    await retype("# Query", "# Query: gnu");
    await ui.keyboard.press("Enter");
    await becomes(text, /^\/\/ Only the first 5,000 files are listed.$/m);
  });
});
