import assert from "node:assert/strict";
import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

describe("The query box", () => {
  const ui = useWindow({
    "src/upper.js": "Cache\n",
    "src/part.js": "cached\n",
    "docs/plain.md": "cache\n",
    "dots.txt": "c.che OR nothing\n",
    "中文.txt": "数据库\n",
    "letters.txt": "shuju receive\n",
    "slow.txt": `${"a".repeat(60)}!\n`,
    "together.txt": "if (ready) {\r\n  go OR stop\r\n}\r\n",
    "apart.txt": "go stop\nif (ready) {\n",
    "image.bin": Buffer.alloc(64),
  });
  const exact = async () => (await ui.topRows()).filter((label) => label !== "Related").sort();

  it("searches as the user types, and gives the count", async () => {
    await ui.keyboard.type("cache");
    await becomes(exact, ["part.js", "plain.md", "upper.js"]);
    await becomes(() => ui.summary(), "3 matches in 3 files");
  });

  for (const [key, toggle, query, expected] of [
    ["Alt+C", "caseSensitive", "Cache", ["upper.js"]],
    ["Alt+W", "wholeWord", "cache", ["plain.md", "upper.js"]],
    ["Alt+R", "regex", "c.ched", ["part.js"]],
    ["Alt+L", "literal", "OR nothing", ["dots.txt"]],
  ]) {
    it(`toggles ${toggle} on ${key}`, async () => {
      await ui.query.fill(query);
      await ui.keyboard.press(key);
      await becomes(exact, expected);
      assert.equal(await ui.box.locator(`#${toggle}`).getAttribute("aria-pressed"), "true");
    });
  }

  it("takes pasted lines as one text, in a box that grows", async () => {
    const { height } = await ui.query.boundingBox();
    await ui.keyboard.insertText("if (ready) {\n  go OR stop");
    await becomes(() => ui.rows(), ["together.txt", " if (ready) {", "   go OR stop"]);
    await becomes(() => ui.summary(), "1 match in 1 file");
    assert.equal((await ui.query.boundingBox()).height, 2 * height);
    assert.equal(await ui.box.locator('[aria-pressed="true"]').count(), 0);
  });

  it("includes and excludes by glob", async () => {
    await ui.query.fill("cache");
    await ui.box.locator("#include").fill("*.{js,ts}, nowhere");
    await becomes(exact, ["part.js", "upper.js"]);
    await ui.box.locator("#exclude").fill("upper*");
    await becomes(exact, ["part.js"]);
  });

  it("goes up and down the history, and back to the draft", async () => {
    for (const query of ["older", "newer"]) {
      await ui.query.fill(query);
      await ui.keyboard.press("Enter");
    }
    await ui.query.fill("cached");
    // The box is told of the history before it is told of this answer, and the tree may be ahead of both.
    await becomes(exact, ["part.js"]);
    await becomes(() => ui.box.locator("#announcement").textContent(), "1 match in 1 file");
    for (const [key, shown] of [
      ["Up", "newer"],
      ["Up", "older"],
      ["Down", "newer"],
      ["Down", "cached"],
    ]) {
      await ui.keyboard.press(`Arrow${key}`);
      assert.equal(await ui.query.inputValue(), shown);
    }
  });

  it("shows an error in place, until the query is mended", async () => {
    const error = ui.box.locator("#error");
    await ui.search("(cached", "regex");
    await becomes(() => error.textContent(), /group/i);
    await ui.query.fill("(cached)");
    await becomes(exact, ["part.js"]);
    await error.waitFor({ state: "hidden" });
  });

  it("searches nothing and takes no key while an input method composes", async () => {
    await ui.query.fill("cached");
    await ui.keyboard.press("Enter");
    await becomes(exact, ["part.js"]);
    await ui.query.selectText();
    await ui.query.evaluate((box) => {
      const keys = (box.keys = []);
      box.addEventListener("keydown", (event) => keys.push(event));
    });
    const devtools = await ui.page.context().newCDPSession(ui.page);
    await devtools.send("Input.imeSetComposition", { text: "shuju", selectionStart: 5, selectionEnd: 5 });
    for (const [key, modifiers] of [
      ["ArrowUp", 0],
      ["Enter", 0],
      ["F1", 0],
      ["c", 1],
    ]) {
      await devtools.send("Input.dispatchKeyEvent", {
        type: "rawKeyDown",
        key,
        code: key === "c" ? "KeyC" : key,
        modifiers,
      });
    }
    const keys = await ui.query.evaluate((box) =>
      box.keys.map((event) => [event.isComposing, event.defaultPrevented]),
    );
    assert.deepEqual(keys, Array(4).fill([true, false]));

    // A refresh proves that the extension still holds the query from before the composition.
    ui.write({ "late.txt": "cached\n" });
    await becomes(exact, ["late.txt", "part.js"]);
    assert.equal(await ui.query.inputValue(), "shuju");
    await devtools.send("Input.insertText", { text: "数据" });
    await becomes(exact, ["中文.txt"]);
    assert.equal(await ui.box.locator("#caseSensitive").getAttribute("aria-pressed"), "false");
  });

  it("never lets a slow, older answer replace a newer one", async () => {
    await ui.search("^(a+)+$", "regex");
    await ui.query.fill("数据库");
    await becomes(exact, ["中文.txt"]);
    await becomes(() => ui.summary(), "1 match in 1 file");
    const errorWasShown = await ui.box
      .locator("#error")
      .waitFor({ timeout: 2500 })
      .then(
        () => true,
        () => false,
      );
    assert.deepEqual([errorWasShown, await exact()], [false, ["中文.txt"]]);
  });

  it("offers a correction that one click searches for", async () => {
    await ui.query.fill("recieve");
    await ui.box.getByRole("button", { name: "receive" }).click();
    await becomes(() => ui.query.inputValue(), "receive");
    await becomes(exact, ["letters.txt"]);
  });

  it("says why nothing was found, and offers the way out", async () => {
    await ui.search("CACHE[D]", "regex", "caseSensitive");
    await becomes(() => ui.emptyState(), /No indexed file matches[^]*A match option is on[^]*skipped/);
    await ui.tree.getByRole("button", { name: "Turn Off Match Options" }).click();
    await becomes(() => ui.box.locator('[aria-pressed="true"]').count(), 0);
  });

  /** Opens the sidebar, and takes the focus from the box as soon as it comes, `times` in a row. */
  async function openAndSteal(times) {
    await ui.run("View: Show Explorer");
    await ui.sidebar.locator(".explorer-folders-view").waitFor();
    const thefts = await ui.page.evaluateHandle((wanted) => {
      const { document } = globalThis;
      const state = { count: 0 };
      const steal = () => {
        const thief = document.querySelector(".part.statusbar");
        thief.focus();
        if (document.activeElement === thief && ++state.count < wanted) lieInWait();
      };
      const lieInWait = () => globalThis.addEventListener("blur", () => setTimeout(steal), { once: true });
      lieInWait();
      return state;
    }, times);
    await ui.keyboard.press("Control+Alt+Shift+F");
    await becomes(() => thefts.evaluate(({ count }) => count), times);
    // A turn of the box's own, by which it has heard of the last theft.
    await ui.query.evaluate(() => new Promise((resolve) => setTimeout(resolve, 50)));
  }

  // As a tree does that finishes drawing just then.
  it("takes the focus again if it is taken away the moment the sidebar has opened", async () => {
    await openAndSteal(1);
    await ui.queryFocused();
  });

  // As a click does, and then the menu that it opens.
  it("lets the focus go the second time", async () => {
    await openAndSteal(2);
    assert.equal(await ui.query.evaluate((box) => box.ownerDocument.hasFocus()), false);
  });

  it("links to the syntax", async () => {
    await ui.sidebar.locator(".pane-header").first().hover();
    await ui.sidebar.getByRole("button", { name: "Show Query Syntax" }).click();
    await becomes(() => ui.tabs(), ["Preview syntax.md"]);
  });

  it("names every control for a screen reader", async () => {
    const controls = ui.box.locator("button:visible, input, textarea");
    const names = await controls.evaluateAll((all) => all.map((control) => control.ariaLabel));
    assert.ok(names.length === 17 && names.every(Boolean), names.join());
  });
});
