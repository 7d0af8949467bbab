import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { whileHostIsBusy } from "../harness/processes.mjs";
import { holdFile } from "../harness/slow-disk.mjs";
import { useWindow } from "../harness/window.mjs";

/** How long the window is watched for something that must not happen. */
const WATCH_MILLISECONDS = 1000;
const HOME = "my own work\n";
const QUERY = 'Pool_2 "a-b" (x)';
const LATENCY_MILLISECONDS = 60;
/** Takes longer to type than the palette takes to close. */
const SENTENCE = "1 heron, 22 geese; 3 owls and 44 doves all look at 5 of ";

describe("A fast typist", () => {
  const ui = useWindow({
    "home.txt": HOME,
    // Far enough down to be previewed in its own tab, not in an excerpt.
    "other.txt": `${"\n".repeat(40)}an open neighbour\n`,
    "quick.txt": "heron quickly\n",
    ...Object.fromEntries(
      ["alpha", "bravo", "charlie", "delta"].map((word) => [`${word}.txt`, `heron ${word}\n`]),
    ),
  });
  const holds = [];
  const hold = (name) => holds[holds.push(holdFile(ui.root, name)) - 1];
  afterEach(() => holds.splice(0).forEach(({ release }) => release()));

  const dirtyTabs = () => ui.tabs(".dirty");
  const state = async () => [await ui.tabs(), await ui.activeTab(), await dirtyTabs()];

  async function search(query) {
    await ui.keyboard.press("Control+Alt+F");
    await becomes(() => ui.pickerInput.getAttribute("placeholder"), "Search the text of all files");
    await ui.pickerInput.fill(query);
  }

  async function stays(read, expected) {
    for (const end = Date.now() + WATCH_MILLISECONDS; Date.now() < end; await sleep(50)) {
      assert.deepEqual(await read(), expected);
    }
  }

  it("sees the newest preview while an older one is slow, and nothing after Escape", async () => {
    await ui.openFile("home.txt");
    const slow = hold("alpha.txt");
    await search("heron alpha");
    await slow.asked();
    await ui.pickerInput.fill("heron quickly");
    await becomes(() => ui.activeTab(), "quick.txt");
    await ui.keyboard.press("Escape");
    await becomes(state, [["home.txt"], "home.txt", []]);
    await ui.showSidebar();
    slow.release();
    await stays(async () => [await ui.tabs(), await ui.isQueryFocused()], [["home.txt"], true]);
  });

  it("has Enter open its hit while a preview is slow", async () => {
    const slow = hold("bravo.txt");
    await search("heron bravo");
    await slow.asked();
    await ui.pickerInput.fill("quickly");
    await ui.keyboard.press("Enter");
    await becomes(() => ui.place(), "quick.txt Ln 1, Col 14 (7 selected)");
    slow.release();
    await stays(() => ui.tabs(), ["quick.txt"]);
  });

  it("has Enter act at once on a slow file, and no key reach another file", async () => {
    await ui.openFile("home.txt");
    const slow = hold("charlie.txt");
    await search("heron quickly");
    await becomes(() => ui.activeTab(), "quick.txt");
    await ui.pickerInput.fill("charlie");
    await ui.keyboard.press("Enter");
    await ui.picker.waitFor({ state: "hidden" });
    await ui.keyboard.type("stray");
    await becomes(state, [["home.txt", "charlie.txt"], "charlie.txt", []]);
    slow.release();
    await becomes(() => ui.place(), "charlie.txt Ln 1, Col 14 (7 selected)");
    await ui.editor.locator(".monaco-editor.focused").waitFor();
  });

  it("is not pulled back to a slow hit after moving on", async () => {
    const slow = hold("delta.txt");
    await search("delta");
    await ui.keyboard.press("Enter");
    await slow.asked();
    await ui.picker.waitFor({ state: "hidden" });
    await ui.openFile("home.txt");
    slow.release();
    await stays(() => ui.activeTab(), "home.txt");
  });

  async function previewOverHome(query, previewed) {
    await ui.openFile("other.txt");
    await ui.keyboard.press("Control+K");
    await ui.keyboard.press("Enter");
    await ui.openFile("home.txt");
    await ui.keyboard.press("Control+Home");
    await search(query);
    await becomes(() => ui.activeTab(), previewed);
  }

  for (const [query, previewed] of [
    ["quickly", "quick.txt"],
    ["neighbour", "other.txt"],
  ]) {
    it(`types into their own file after Escape, not into the preview of ${previewed}`, async () => {
      await previewOverHome(query, previewed);
      await whileHostIsBusy(ui.host, async () => {
        await ui.keyboard.press("Escape");
        await ui.keyboard.type("all ");
      });
      await becomes(() => ui.editorText(), `all ${HOME}`);
      await becomes(state, [["other.txt", "home.txt"], "home.txt", ["home.txt"]]);
      await ui.keyboard.type("of ");
      await becomes(() => ui.editorText(), `all of ${HOME}`);
    });

    it(`has their keys stay in order when they type on through the closing of ${previewed}`, async () => {
      await previewOverHome(query, previewed);
      await ui.withLatency(LATENCY_MILLISECONDS, async () => {
        await ui.keyboard.press("Escape");
        await ui.keyboard.type("x");
        await ui.keyboard.press("Backspace");
        await ui.typeKeys(SENTENCE, 20);
      });
      await becomes(() => ui.editorText(), `${SENTENCE}${HOME}`);
    });

    it(`keeps the next list that they open after Escape, while the preview of ${previewed} goes`, async () => {
      await previewOverHome(query, previewed);
      await whileHostIsBusy(ui.host, async () => {
        await ui.keyboard.press("Escape");
        await ui.picker.waitFor({ state: "hidden" });
        await ui.keyboard.press("F1");
        await ui.keyboard.type("tog");
      });
      await becomes(state, [["other.txt", "home.txt"], "home.txt", []]);
      await stays(() => ui.picker.isVisible(), true);
      await ui.keyboard.type("gle");
      assert.equal(await ui.pickerInput.inputValue(), ">toggle");
    });
  }

  it("finds split and maximized groups as they were after Escape", async () => {
    const widths = () =>
      ui.page.locator(".editor-group-container").evaluateAll((all) => all.map((group) => group.offsetWidth));
    await ui.openFile("quick.txt");
    await ui.run("View: Split Editor Right");
    await becomes(async () => (await widths()).length, 2);
    for (const command of ["Increase Editor Width", "View: Toggle Maximize Editor Group"]) {
      const earlier = await widths();
      await ui.run(command);
      await becomes(async () => (await widths())[0] < earlier[0], true);
      const before = await widths();
      await previewOverHome("neighbour", "other.txt");
      await ui.keyboard.press("Escape");
      await ui.keyboard.type("a");
      await becomes(() => ui.place(), "home.txt Ln 1, Col 2");
      await becomes(widths, before);
      await stays(widths, before);
    }
  });

  for (const [place, shortcut, typed] of [
    ["palette", "Control+Alt+F", () => ui.pickerInput.inputValue()],
    ["query box", "Control+Alt+Shift+F", () => ui.query.inputValue()],
  ]) {
    it(`loses no key typed straight after the shortcut of the ${place}`, async () => {
      await ui.query.fill("an old query");
      for (const delay of [0, 15, 50]) {
        await ui.openFile("home.txt");
        await ui.keyboard.press(shortcut);
        await ui.typeKeys(`${QUERY}${delay}`, delay);
        await becomes(typed, `${QUERY}${delay}`);
        await ui.keyboard.press("Escape");
      }
      assert.deepEqual(await dirtyTabs(), []);
    });

    it(`has keys reach the ${place} in order from a distant window`, async () => {
      await ui.openFile("home.txt");
      await ui.withLatency(LATENCY_MILLISECONDS, async () => {
        await ui.keyboard.press(shortcut);
        await ui.typeKeys(SENTENCE, 20);
      });
      await becomes(typed, SENTENCE);
      assert.deepEqual(await dirtyTabs(), []);
    });

    it(`loses no key for the ${place} while extensions are busy`, async () => {
      await ui.openFile("home.txt");
      await ui.keyboard.press("Control+Home");
      await ui.keyboard.press("Shift+End");
      await whileHostIsBusy(ui.host, async () => {
        await ui.keyboard.press(shortcut);
        await ui.typeKeys("herx");
        await ui.keyboard.press("Backspace");
      });
      await ui.typeKeys("on quickly");
      await becomes(typed, "heron quickly");
      assert.deepEqual(await dirtyTabs(), []);
    });

    it(`loses no key when the shortcut of the ${place} is pressed in the query box`, async () => {
      await ui.query.fill("an old query");
      await whileHostIsBusy(ui.host, async () => {
        await ui.keyboard.press(shortcut);
        await ui.typeKeys("heron");
      });
      await becomes(typed, "heron");
      await stays(typed, "heron");
    });
  }

  it("gets the keyboard back once held keys have been typed", async () => {
    await previewOverHome("quickly", "quick.txt");
    await ui.withLatency(LATENCY_MILLISECONDS, async () => {
      await ui.keyboard.press("Escape");
      await ui.typeKeys(SENTENCE, 20);
    });
    await becomes(() => ui.editorText(), `${SENTENCE}${HOME}`);
    await stays(() => ui.editorText(), `${SENTENCE}${HOME}`);
    await whileHostIsBusy(ui.host, async () => {
      await ui.keyboard.type("all ");
      await becomes(() => ui.editorText(), `${SENTENCE}all ${HOME}`);
    });
  });

  it("searches and opens a hit before the palette has appeared", async () => {
    await ui.openFile("home.txt");
    await whileHostIsBusy(ui.host, async () => {
      await ui.keyboard.press("Control+Alt+F");
      await ui.keyboard.type("quickly\n");
    });
    await becomes(() => ui.place(), "quick.txt Ln 1, Col 14 (7 selected)");
    assert.deepEqual(await dirtyTabs(), []);
  });

  it("replaces the query with Ctrl+A and typing at once", async () => {
    for (const delay of [0, 15, 50]) {
      await ui.keyboard.press("Control+A");
      await ui.typeKeys(`${QUERY}${delay}`, delay);
      assert.equal(await ui.query.inputValue(), `${QUERY}${delay}`);
    }
  });

  it("loses no key while the query box loads for the first time", async () => {
    await ui.run("View: Show Explorer");
    await ui.reload();
    await ui.openFile("home.txt");
    await ui.keyboard.press("Control+Alt+Shift+F");
    await ui.typeKeys("heron quickly", 30);
    await becomes(() => ui.query.inputValue(), "heron quickly");
    await becomes(async () => (await ui.topRows())[0], "quick.txt");
    assert.deepEqual(await dirtyTabs(), []);
  });
});
