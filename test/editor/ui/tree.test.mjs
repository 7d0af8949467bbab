import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

const GUIDE = "# Guide\n## Setup\nzebra one zebra\n## Usage\nzebra two\n";
const ROWS = ["zebra.md", " zebra one zebra", " zebra two", "app.py", " print(zebra)"];

describe("The results tree", () => {
  const ui = useWindow({
    "docs/zebra.md": GUIDE,
    "src/app.py": "import os\nprint(zebra)\n",
    "whole.txt": "数据库连接\n",
    "loose.txt": "先连接，再打开数据库\n",
    "spaced.txt": "数据库 连接\n",
    "single.txt": "仓库\n",
  });

  async function searchZebra() {
    await ui.query.fill("zebra");
    await becomes(() => ui.rows(), ROWS);
  }

  async function choose(action, label) {
    await ui.tree.hover();
    await ui.tree.getByRole("button", { name: action }).click();
    if (label) await ui.pick(label);
  }

  it("shows files in rank order with icon, count and folder, and highlights every match", async () => {
    await searchZebra();
    const file = ui.row("zebra.md");
    assert.equal(await file.locator(".label-description").textContent(), "3 · docs");
    await becomes(() => file.locator(".markdown-lang-file-icon").count(), 1);
    assert.equal(await file.getAttribute("aria-label"), "docs/zebra.md, 3 matches");
    assert.deepEqual(await ui.row("zebra one zebra").locator(".highlight").allTextContents(), [
      "zebra",
      "zebra",
    ]);
  });

  it("opens a clicked line with its match selected, and marks the matches", async () => {
    await searchZebra();
    await ui.row("zebra two").click();
    await becomes(() => ui.place(), "zebra.md Ln 5, Col 6 (5 selected)");
    await becomes(() => ui.marks(), 3);
    await ui.query.fill("");
    await becomes(() => ui.marks(), 0);
  });

  it("previews the row that an arrow key reaches, and keeps the focus", async () => {
    await searchZebra();
    await ui.keyboard.press("Control+ArrowDown");
    await becomes(() => ui.place(), "zebra.md Ln 3, Col 6 (5 selected)");
    for (const [key, row, place] of [
      ["ArrowDown", "zebra two", "zebra.md Ln 5, Col 6"],
      ["ArrowDown", "app.py", "app.py Ln 2, Col 12"],
      ["ArrowUp", "zebra two", "zebra.md Ln 5, Col 6"],
      ["End", "print(zebra)", "app.py Ln 2, Col 12"],
    ]) {
      await ui.keyboard.press(key);
      await becomes(
        async () => [await ui.selectedRows(), await ui.place()],
        [[row], `${place} (5 selected)`],
      );
      await ui.tree.locator(".monaco-list:focus").waitFor();
    }
    assert.deepEqual([await ui.tabs(), await ui.rows()], [["app.py"], ROWS]);
  });

  it("goes back to the box with the query as it was, and not the previewed match", async () => {
    await ui.query.fill("zebra ext:py");
    await ui.row("print(zebra)").click();
    await becomes(() => ui.place(), "app.py Ln 2, Col 12 (5 selected)");
    await ui.keyboard.press("Control+ArrowUp");
    await ui.queryFocused();
    assert.equal(await ui.query.inputValue(), "zebra ext:py");
  });

  it("collapses related hits beside exact ones, shows other spellings, and keeps F4 to those", async () => {
    await ui.query.fill("数据库连接");
    await becomes(
      () => ui.rows(),
      ["whole.txt", " 数据库连接", "Other spellings", " spaced.txt", "  数据库 连接", "Related"],
    );
    for (const file of ["whole.txt", "spaced.txt", "whole.txt"]) {
      await ui.keyboard.press("F4");
      await becomes(() => ui.activeTab(), file);
    }
    await ui.row("Related").click();
    await becomes(
      async () => (await ui.rows()).slice(5),
      ["Related", " loose.txt", "  先连接，再打开数据库"],
    );
  });

  it("expands related hits when there are no others, and steps through them", async () => {
    await ui.query.fill("打开连接");
    await becomes(async () => (await ui.rows()).slice(0, 2), ["Related", " loose.txt"]);
    await ui.keyboard.press("F4");
    await becomes(() => ui.activeTab(), "loose.txt");
  });

  it("narrows by a facet, until its chip is removed", async () => {
    await searchZebra();
    await choose("Narrow Results", "python");
    await becomes(() => ui.topRows(), ["app.py"]);
    await ui.box.getByRole("button", { name: "Remove lang:python" }).click();
    await becomes(() => ui.rows(), ROWS);
  });

  it("sorts, groups and collapses", async () => {
    await searchZebra();
    await choose("Sort Results", "Path, Z to A");
    await becomes(() => ui.topRows(), ["app.py", "zebra.md"]);
    await choose("Group Results", "By folder");
    await becomes(
      async () => (await ui.rows()).slice(0, 5),
      ["src", " app.py", "  print(zebra)", "docs", " zebra.md"],
    );
    await choose("Group Results", "By heading");
    await becomes(
      async () => (await ui.rows()).slice(3),
      [" Guide › Setup", "  zebra one zebra", " Guide › Usage", "  zebra two"],
    );
    await choose("Group Results", "By file");
    await becomes(async () => (await ui.rows()).length, ROWS.length);
    await choose("Collapse All");
    await becomes(() => ui.rows(), ["app.py", "zebra.md"]);
  });

  it("copies a row, a path or all", async () => {
    await searchZebra();
    await ui.contextMenu(ui.row("zebra two"), "Copy");
    await becomes(() => ui.clipboard(), "zebra two");
    await ui.contextMenu(ui.row("app.py"), "Copy Path");
    await becomes(() => ui.clipboard(), `${ui.root}/src/app.py`);
    await ui.contextMenu(ui.row("app.py"), "Copy All Results");
    await becomes(
      () => ui.clipboard(),
      "docs/zebra.md\n  3: zebra one zebra\n  5: zebra two\n\nsrc/app.py\n  2: print(zebra)",
    );
  });

  it("works by keyboard alone: into the tree, dismiss, open, and back", async () => {
    await searchZebra();
    await ui.keyboard.press("Control+ArrowDown");
    await ui.tree.locator(".monaco-list:focus").waitFor();
    await becomes(() => ui.selectedRows(), ["zebra one zebra"]);
    for (const key of ["Home", "ArrowDown", "Delete"]) await ui.keyboard.press(key);
    await becomes(() => ui.rows(), ROWS.toSpliced(1, 1));
    await becomes(() => ui.selectedRows(), ["zebra two"]);
    for (const key of ["ArrowDown", "Delete"]) await ui.keyboard.press(key);
    await becomes(() => ui.rows(), ["zebra.md", " zebra two"]);
    await becomes(() => ui.summary(), "1 match in 1 file");
    await becomes(() => ui.selectedRows(), ["zebra two"]);
    await ui.keyboard.press("Enter");
    await ui.editor.locator(".monaco-editor.focused").waitFor();
    await becomes(() => ui.place(), "zebra.md Ln 5, Col 6 (5 selected)");
  });

  it("steps through every match with F4, across files and around", async () => {
    await searchZebra();
    for (const [key, place] of [
      ["F4", "zebra.md Ln 3, Col 6"],
      ["F4", "zebra.md Ln 3, Col 16"],
      ["F4", "zebra.md Ln 5, Col 6"],
      ["F4", "app.py Ln 2, Col 12"],
      ["F4", "zebra.md Ln 3, Col 6"],
      ["Shift+F4", "app.py Ln 2, Col 12"],
    ]) {
      await ui.keyboard.press(key);
      await becomes(() => ui.place(), `${place} (5 selected)`);
    }
    await becomes(() => ui.selectedRows(), ["print(zebra)"]);
  });

  it("leaves F4 to the built-in search while that is in use", async () => {
    await searchZebra();
    await ui.run("Search: Find in Files");
    await ui.sidebar.locator(".search-widget textarea").first().fill("import os");
    await ui.keyboard.press("Enter");
    await ui.sidebar.getByText("1 result in 1 file").waitFor();
    await ui.openFile("whole.txt");
    await ui.keyboard.press("F4");
    await becomes(() => ui.place(), "app.py Ln 1, Col 10 (9 selected)");
    await ui.run("Search: Clear Search Results");
    await ui.sidebar.getByText("1 result in 1 file").waitFor({ state: "hidden" });
  });

  it("refreshes as files change, keeping selection and expansion", async () => {
    await searchZebra();
    await ui.row("app.py").locator(".monaco-tl-twistie").click();
    await ui.row("zebra two").click();
    await becomes(() => ui.place(), /^zebra.md/);
    ui.write({ "docs/zebra.md": `zebra first\n${GUIDE}` });
    await becomes(() => ui.rows(), ["zebra.md", " zebra first", " zebra one zebra", " zebra two", "app.py"]);
    await becomes(() => ui.selectedRows(), ["zebra two"]);
  });
});
