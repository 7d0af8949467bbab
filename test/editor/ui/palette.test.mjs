import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { becomes, eventually } from "../harness/eventually.cjs";
import { findPreviewedLine, listPlaces, listRows, readToggles } from "../harness/palette.mjs";
import { useWindow } from "../harness/window.mjs";

/** The lines of the files in deep/, by their size. Those near the top cannot be scrolled clear of the palette. */
const DEPTHS = [0, 7, 15, 25, 34, 35, 60, 200, 201, 202, 203, 204];

describe("The palette", () => {
  const ui = useWindow({
    // The best file is neither first by name nor closest to the query by its label.
    "z/防火墙.md": "# 配置\n\n先打开防火墙，再检查防火墙的规则。\n",
    "a.txt": `${"无关的内容。\n".repeat(60)}防火墙\n`,
    "home.txt": "start here 防火 and more\n",
    "code.js": "const reticulation = 1;\nuse(reticulation);\n",
    "toggles.txt": "Otter\notter\notters\not+er OR x\n",
    "core/src/main/java/cn/util/Ids.java": "ibex\n",
    "core/src/test/java/cn/util/Ids.java": "ibex\n",
    "http/src/main/java/cn/client/Url.java": "ibex\n",
    "many.txt": Array.from({ length: 120 }, (_, at) => `marmot ${at + 1}\n`).join(""),
    "one.txt": "a lone marmot among many other words\n",
    "top.js": "// A bird.\nconst kingfisher = 1;\n",
    ...Object.fromEntries(
      DEPTHS.map((depth, at) => [
        `deep/${at}.txt`,
        `${"filler\n".repeat(depth)}bittern ${at}\n${"filler\n".repeat(at * 10)}`,
      ]),
    ),
    "words/whole.txt": "数据库连接\n",
    ...Object.fromEntries(Array.from({ length: 8 }, (_, at) => [`words/${at}.txt`, "连接，然后数据库\n"])),
  });
  const places = () => listPlaces(ui);

  it("lists hits in the server's order, and opens one with its match selected", async () => {
    await ui.searchInPalette("防火墙");
    await becomes(
      async () => (await places()).slice(0, 2),
      ["防火墙.md:3 · z · 1 line", "a.txt:61 · 1 line"],
    );
    await becomes(() => ui.pickerTitle(), /^2 files/);
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), "防火墙.md Ln 3, Col 7 (3 selected)");
  });

  it("takes an Enter that comes before the answer to mean the best hit", async () => {
    await ui.searchInPalette("");
    await ui.keyboard.type("reticulation\n");
    await becomes(() => ui.place(), "code.js Ln 1, Col 19 (12 selected)");
  });

  it("starts from the selection", async () => {
    await ui.openFile("home.txt");
    await ui.keyboard.press("Control+Shift+ArrowRight");
    await becomes(() => ui.place(), /5 selected/);
    await ui.keyboard.press("Control+Alt+F");
    await becomes(places, ["home.txt:1 · 1 line"]);
    assert.equal(await ui.pickerInput.inputValue(), "start");
  });

  it("previews the hit under the cursor, and puts the editor back on Escape", async () => {
    await ui.openFile("home.txt");
    await ui.keyboard.press("Control+Home");
    await ui.keyboard.press("ArrowRight");
    await ui.searchInPalette("防火墙");
    await becomes(() => ui.activeTab(), "防火墙.md");
    await ui.keyboard.press("ArrowDown");
    await becomes(() => ui.activeTab(), "a.txt");
    await becomes(() => ui.editorText(), /^防火墙$/m);
    await ui.keyboard.press("Escape");
    await becomes(async () => [await ui.tabs(), await ui.place()], [["home.txt"], "home.txt Ln 1, Col 2"]);
    await ui.editor.locator(".monaco-editor.focused").waitFor();
  });

  it("opens to the side", async () => {
    await ui.openFile("home.txt");
    await ui.searchInPalette("reticulation");
    await becomes(() => ui.activeTab(), "code.js");
    await ui.keyboard.press("Control+\\");
    await becomes(() => ui.page.locator(".editor-group-container").count(), 2);
    await becomes(() => ui.tabs(), ["home.txt", "code.js"]);
  });

  it("sends all results to the sidebar, and lists that search as recent", async () => {
    await ui.searchInPalette("here");
    await ui.keyboard.press("Control+Alt+Shift+F");
    await becomes(() => ui.topRows(), ["home.txt"]);
    await ui.queryFocused();
    await becomes(() => ui.query.inputValue(), "here");
    await ui.searchInPalette("");
    await becomes(async () => (await ui.pickerRows())[0], "here");
    await ui.keyboard.press("Enter");
    await becomes(places, ["home.txt:1 · 1 line"]);
  });

  it("completes the last word on Tab", async () => {
    await ui.searchInPalette("use retic");
    await becomes(() => ui.pickerTitle(), /Tab completes to reticulation/);
    await ui.keyboard.press("Tab");
    await becomes(() => ui.pickerInput.inputValue(), "use reticulation");
  });

  it("says why a query cannot be run", async () => {
    await ui.searchInPalette("regex:[z-a]");
    await becomes(() => ui.pickerRows(), /out of order/i);
  });

  const lineCount = async () => /^toggles.txt:\d · (\d) line/.exec((await places())[0])?.[1];

  it("has match toggles, by key and by click, that show their state", async () => {
    await ui.searchInPalette("otter");
    await becomes(lineCount, "3");
    assert.deepEqual(await readToggles(ui), []);
    await ui.keyboard.press("Alt+C");
    await becomes(lineCount, "2");
    await ui.picker.locator('[aria-label^="Match Whole Word"]').click();
    await becomes(lineCount, "1");
    await becomes(() => readToggles(ui), ["Match Case", "Match Whole Word"]);
    await ui.keyboard.press("Alt+C");
    await ui.keyboard.press("Alt+W");
    await ui.keyboard.press("Alt+R");
    await ui.pickerInput.and(ui.page.locator(":focus")).waitFor();
    await ui.keyboard.type("s$");
    await becomes(() => ui.pickerRows(), ["otters"]);
    await ui.keyboard.press("Alt+L");
    await ui.pickerInput.fill("ot+er OR x");
    await becomes(() => ui.pickerRows(), ["ot+er OR x"]);
    await becomes(() => readToggles(ui), ["Match Literally"]);
  });

  it("opens with its toggles off, and reruns a recent search with its own", async () => {
    await ui.searchInPalette("ot+ers");
    await ui.keyboard.press("Alt+R");
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), "toggles.txt Ln 3, Col 7 (6 selected)");
    await ui.searchInPalette("");
    await becomes(async () => (await listRows(ui))[0], "ot+ers | Use Regular Expression");
    assert.deepEqual(await readToggles(ui), []);
    await ui.keyboard.press("Enter");
    await becomes(places, ["toggles.txt:3 · 1 line"]);
    await becomes(() => readToggles(ui), ["Use Regular Expression"]);
    await ui.keyboard.press("Control+Alt+Shift+F");
    await becomes(() => ui.rows(), ["toggles.txt", " otters"]);
  });

  it("names each file once, by the end of its path that tells it from the others", async () => {
    await ui.searchInPalette("ibex");
    await becomes(
      async () => (await places()).sort(),
      [
        "Ids.java:1 · …/main/…/util · 1 line",
        "Ids.java:1 · …/test/…/util · 1 line",
        "Url.java:1 · …/client · 1 line",
      ],
    );
  });

  it("shows and hides a file's other lines, and opens one", async () => {
    const closed = ["many.txt:1 · 120 lines", "one.txt:1 · 1 line"];
    await ui.searchInPalette("marmot");
    await becomes(places, closed);
    await ui.keyboard.press("ArrowRight");
    await becomes(
      async () => (await listRows(ui)).slice(0, 3),
      ["marmot 1", "marmot 2 | :2", "marmot 3 | :3"],
    );
    await ui.keyboard.press("ArrowDown");
    await ui.keyboard.press("ArrowRight");
    await becomes(() => listRows(ui), ["marmot 1", "a lone marmot among many other words"]);
    await ui.picker.locator('[aria-label^="Show Other Lines"]').click();
    await ui.pick("marmot 8");
    await becomes(() => ui.place(), "many.txt Ln 8, Col 7 (6 selected)");
  });

  it("hands a file with too many lines on to the sidebar", async () => {
    await ui.searchInPalette("marmot name:many");
    await ui.keyboard.press("ArrowRight");
    await ui.pickerRow("marmot 2").waitFor();
    await ui.keyboard.press("ArrowUp");
    await ui.pick("20 more, in the sidebar");
    await becomes(() => ui.query.inputValue(), "marmot name:many");
  });

  it("leaves the right arrow to the cursor inside the query", async () => {
    await ui.searchInPalette("marot");
    for (const key of ["Home", "ArrowRight", "ArrowRight", "ArrowRight", "m"]) await ui.keyboard.press(key);
    assert.equal(await ui.pickerInput.inputValue(), "marmot");
  });

  it("shows few related files beside an exact hit, and all without one", async () => {
    await ui.searchInPalette("数据库连接");
    await becomes(
      async () => (await places()).map((place) => place.replace(/^\d/, "N").split(":")[0]),
      ["whole.txt", "N.txt", "N.txt", "N.txt"],
    );
    await ui.pickerInput.fill("连接数据库");
    await becomes(async () => (await places()).length >= 8, true);
  });

  for (const size of [
    { width: 1200, height: 900 },
    { width: 800, height: 420 },
  ]) {
    it(`does not cover the line that it previews, in a window ${size.height} high`, async () => {
      const original = ui.page.viewportSize();
      await ui.page.setViewportSize(size);
      try {
        await ui.searchInPalette("bittern sort:size");
        for (const file of [0, 1, 2, 3, 4, 5, 6, 7]) {
          await eventually(async () => {
            const [line, palette, editor] = await Promise.all(
              [findPreviewedLine(ui, `bittern ${file}`), ui.picker, ui.editor].map((part) =>
                part.boundingBox(),
              ),
            );
            assert.ok(line.y >= palette.y + palette.height, "the line is below the palette");
            assert.ok(line.y + line.height <= editor.y + editor.height, "the line is inside the editor");
          });
          await ui.keyboard.press("ArrowDown");
        }
      } finally {
        await ui.page.setViewportSize(original);
      }
    });
  }

  it("previews a file's first lines in an excerpt, which a click turns into the file", async () => {
    await ui.searchInPalette("kingfisher");
    await becomes(() => ui.editorText(), /^\n+top.js\n {5}1- \/\/ A bird.\n {5}2: const kingfisher = 1;\n/);
    const word = await eventually(async () => {
      const lefts = await ui.editor
        .locator('.view-overlays [class*="TextEditorDecorationType"]')
        .evaluateAll((marks) => marks.map((each) => each.getBoundingClientRect().x));
      const name = await ui.editor
        .locator(".view-line span > span", { hasText: /^kingfisher$/ })
        .boundingBox();
      assert.ok(
        lefts.some((x) => Math.abs(x - name.x) < 2),
        "the match is marked, and coloured as a name",
      );
      return name;
    });
    await ui.page.mouse.click(word.x + 1, word.y + word.height / 2);
    await becomes(async () => [await ui.tabs(), await ui.place()], [["top.js"], "top.js Ln 2, Col 7"]);
    await ui.keyboard.type("my");
    await becomes(() => ui.editorText(), "// A bird.\nconst mykingfisher = 1;\n");
  });

  it("leaves only the file open when Enter follows an excerpt", async () => {
    await ui.searchInPalette("kingfisher");
    await findPreviewedLine(ui, "const kingfisher = 1;").waitFor();
    await ui.keyboard.press("Enter");
    await becomes(
      async () => [await ui.tabs(), await ui.place()],
      [["top.js"], "top.js Ln 2, Col 17 (10 selected)"],
    );
  });

  it("previews and opens a hit in an untitled editor", async () => {
    await ui.run("File: New Untitled Text File");
    await ui.editor.locator(".monaco-editor.focused").waitFor();
    await ui.keyboard.insertText("a draft on the wombat");
    await ui.searchInPalette("draft");
    await becomes(places, ["Untitled-1:1 · 1 line"]);
    await becomes(() => ui.editorText(), /\nUntitled-1\n {5}1: a draft on the wombat$/);
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), /Ln 1, Col 8 \(5 selected\)$/);
    await becomes(
      async () => [(await ui.tabs()).length, await ui.editorText()],
      [1, "a draft on the wombat"],
    );
  });

  it("brings an accepted line up to the middle of the editor", async () => {
    await ui.searchInPalette('"bittern 7"');
    const line = findPreviewedLine(ui, "bittern 7");
    await line.waitFor();
    await ui.keyboard.press("Enter");
    await eventually(async () => {
      const [{ y }, editor] = await Promise.all([line.boundingBox(), ui.editor.boundingBox()]);
      assert.ok(Math.abs(y - editor.y - editor.height / 2) < editor.height / 10);
    });
  });
});
