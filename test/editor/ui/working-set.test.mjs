import assert from "node:assert/strict";
import { beforeEach, describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

const BY_PATH = ["a.txt", "b.txt", "c.txt"];
const C_FIRST = ["c.txt", "a.txt", "b.txt"];

describe("The working set", () => {
  // The three score alike, so only a lift takes them out of the order of their paths.
  const ui = useWindow({
    "one/a.txt": "wombat\n",
    "three/b.txt": "wombat\n",
    "two/c.txt": "wombat\n",
    "two/neighbour.txt": "nothing\n",
    "four/new.txt": "nothing\n",
  });
  const listPaletteFiles = async () =>
    (await ui.pickerDetails()).filter(Boolean).map((text) => text.split(":")[0]);

  async function clearHistory() {
    await ui.run("Xun: Clear Search History");
    await ui.notified(/history is cleared/);
    await ui.run("Notifications: Clear All Notifications");
  }

  async function searchAfresh() {
    await ui.search("");
    await becomes(() => ui.rows(), []);
    await ui.query.fill("wombat");
    await becomes(async () => (await ui.topRows()).length, BY_PATH.length);
    return ui.topRows();
  }

  async function closeEditors() {
    await ui.run("View: Close All Editors");
    await becomes(() => ui.tabs(), []);
  }

  beforeEach(clearHistory);

  it("lifts an open file, and says so in its explanation", async () => {
    await ui.openFile("two/c.txt");
    await ui.searchInPalette("wombat");
    await becomes(listPaletteFiles, C_FIRST);
    await ui.keyboard.press("Escape");
    await ui.picker.waitFor({ state: "hidden" });
    assert.deepEqual(await searchAfresh(), C_FIRST);
    await ui.contextMenu(ui.row("c.txt"), "Explain Score");
    await becomes(() => ui.pickerTitle(), /^Score \d/);
    await becomes(() => ui.pickerRows(), /^\+ [\d.]+ +wombat.*× 1\.\d+ +.*open/);
  });

  it("lifts a file near the active one", async () => {
    await ui.openFile("two/neighbour.txt");
    assert.deepEqual(await searchAfresh(), C_FIRST);
  });

  it("lifts a file that was chosen before, until the history is cleared", async () => {
    await ui.searchInPalette("wombat");
    await becomes(listPaletteFiles, BY_PATH);
    await ui.picker.getByText("c.txt:1").click();
    await becomes(() => ui.place(), "c.txt Ln 1, Col 7 (6 selected)");
    await closeEditors();
    assert.deepEqual(await searchAfresh(), C_FIRST);
    await clearHistory();
    assert.deepEqual(await searchAfresh(), BY_PATH);
  });

  it("leaves out the palette's previews, also from the results that it sends to the sidebar", async () => {
    await ui.searchInPalette("womba");
    await becomes(listPaletteFiles, BY_PATH);
    await becomes(() => ui.pickerTitle(), /Tab completes/);
    await ui.keyboard.press("ArrowDown");
    await becomes(() => ui.activeTab(), "b.txt");
    await ui.keyboard.type("t");
    await becomes(listPaletteFiles, BY_PATH);
    await becomes(() => ui.activeTab(), "a.txt");
    await ui.keyboard.press("ArrowDown");
    await becomes(() => ui.activeTab(), "b.txt");
    await ui.keyboard.press("Control+Alt+Shift+F");
    await becomes(() => ui.topRows(), BY_PATH);
  });

  it("is not applied while its setting is off", async () => {
    await ui.openFile("two/c.txt");
    ui.host.setMachineSettings({ "xun.liftWorkingSet": false });
    try {
      await becomes(searchAfresh, BY_PATH);
    } finally {
      ui.host.setMachineSettings({});
    }
    await becomes(searchAfresh, C_FIRST);
  });

  it("stays as it was while a search is refreshed", async () => {
    assert.deepEqual(await searchAfresh(), BY_PATH);
    await ui.contextMenu(ui.row("c.txt"), "Open");
    await becomes(() => ui.activeTab(), "c.txt");
    ui.write({ "four/new.txt": `wombat ${"and other words ".repeat(50)}\n` });
    await becomes(() => ui.topRows(), [...BY_PATH, "new.txt"]);
  });
});
