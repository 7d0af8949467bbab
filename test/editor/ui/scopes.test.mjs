import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

describe("Scopes", () => {
  const ui = useWindow({
    ".gitignore": "build/\n",
    "build/bundle.js": "ledger();\nminified();\n",
    "src/code.js": "ledger();\n",
    "src/comment.js": "// ledger\n",
    "src/string.js": 'print("ledger");\n',
    "src/code.test.js": "ledger();\n",
  });
  const ALL = ["code.js", "code.test.js", "comment.js", "string.js"];
  const files = async () => (await ui.topRows()).filter((label) => label !== "Related").sort();
  const toggle = (name) => ui.box.getByRole("button", { name }).click();

  it("searches only the open editors, and follows them", async () => {
    await ui.openFile("src/comment.js");
    await ui.search("ledger");
    await becomes(files, ALL);
    await toggle("Only Open Editors");
    await becomes(files, ["comment.js"]);
    await ui.openFile("build/bundle.js");
    await becomes(files, /^bundle\.js/);
    await toggle("Only Open Editors");
    await becomes(async () => (await files()).filter((file) => file !== "bundle.js"), ALL);
  });

  it("searches ignored files too", async () => {
    await ui.query.fill("ledger");
    await becomes(files, ALL);
    await toggle("Ignored and Excluded Files Too");
    await becomes(files, ["bundle.js", ...ALL]);
    await toggle("Ignored and Excluded Files Too");
    await becomes(files, ALL);
  });

  it("offers the ignored files when nothing else matches", async () => {
    await ui.query.fill("minified");
    await ui.tree.getByText("Search them too").click();
    await becomes(files, ["bundle.js"]);
    assert.equal(await ui.box.locator("#ignored").getAttribute("aria-pressed"), "true");
  });

  it("searches code, comments or strings, and leaves tests out", async () => {
    await ui.query.fill("ledger");
    for (const [name, expected] of [
      ["In Comments", ["comment.js"]],
      ["In Strings", ["comment.js", "string.js"]],
      ["In Code", ALL],
      ["In Comments", ["code.js", "code.test.js", "string.js"]],
      ["No Tests", ["code.js", "string.js"]],
    ]) {
      await toggle(name);
      await becomes(files, expected);
    }
  });

  it("searches an untitled editor, opens its hit, replaces in it, and forgets it when it closes", async () => {
    await ui.run("File: New Untitled Text File");
    await ui.editor.locator(".monaco-editor.focused").waitFor();
    await ui.keyboard.insertText("草稿里的记录");
    await ui.search("记录");
    await becomes(() => ui.rows(), ["Untitled-1", " 草稿里的记录"]);
    await ui.row("草稿里的记录").click();
    await becomes(() => ui.place(), /Ln 1, Col 7 \(2 selected\)$/);
    await ui.box.locator("#replacement").fill("笔记");
    await ui.clickRowButton("草稿里的记录→笔记", "Replace");
    await becomes(() => ui.editorText(), "草稿里的笔记");
    await ui.search("草稿");
    await becomes(files, ["Untitled-1"]);
    await ui.run("View: Revert and Close Editor");
    await becomes(files, []);
  });

  it("searches only what Git calls changed, and says when there is no repository", async () => {
    await ui.search("ledger", "changed");
    await becomes(() => ui.box.locator("#error").textContent(), /Git repository/);
    const git = (...args) => execFileSync("git", args, { cwd: ui.root, stdio: "pipe" });
    git("init");
    git("add", ".");
    git("-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false", "commit", "-m", "Start");
    ui.write({ "src/string.js": 'print("ledger!");\n' });
    ui.host.setMachineSettings({ "git.enabled": true });
    try {
      await becomes(files, ["string.js"]);
      ui.write({ "src/new.js": "ledger\n" });
      await becomes(files, ["new.js", "string.js"]);
    } finally {
      ui.host.setMachineSettings({});
    }
    await becomes(() => ui.box.locator("#error").textContent(), /Git repository/);
  });
});
