import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { becomes } from "./eventually.cjs";

const START_MILLISECONDS = 90_000;
/** VS Code shows at most three notifications in this time, and files the rest away unseen. */
const TOAST_SPELL_MILLISECONDS = 800;
const ROW = ".monaco-list-rows > .monaco-list-row";

/** The editor's window as a user sees it. All knowledge of its markup is here. */
export class Workbench {
  async open(context, address) {
    this.root = new URL(address).searchParams.get("folder");
    const page = await context.newPage();
    this.page = page;
    this.keyboard = page.keyboard;
    this.picker = page.locator(".quick-input-widget");
    this.pickerInput = this.picker.locator(".quick-input-box input");
    this.sidebar = page.locator(".part.sidebar");
    this.tree = this.sidebar.locator(".pane", { has: page.locator(".customview-tree") });
    this.box = page
      .frameLocator('iframe.webview.ready[src*="purpose=webviewView"]')
      .frameLocator("#active-frame");
    this.query = this.box.locator("#query");
    this.statusItem = page.locator('[id="xun-search.xun-search.xun.status"]');
    this.editor = page.locator(".editor-group-container.active");
    // A notebook is drawn over its group, not in it.
    this.notebook = page.locator(".notebookOverlay:visible");
    await page.goto(address, { timeout: START_MILLISECONDS });
    await page.locator(".monaco-workbench .statusbar").waitFor({ timeout: START_MILLISECONDS });
    // The extension's commands and keys arrive with its icon.
    await page.locator('.activitybar [aria-label^="Xun"]').first().waitFor({ timeout: START_MILLISECONDS });
  }

  async close() {
    // Leaving the page ends its extension host, which would otherwise wait for the browser to come back.
    await this.page?.goto("about:blank");
    await this.page?.context().close();
  }

  async indexed() {
    await this.page
      .locator('.statusbar-item[aria-label*="indexed"]')
      .waitFor({ timeout: START_MILLISECONDS });
  }

  async reload() {
    const loaded = this.page.waitForEvent("load");
    await this.run("Developer: Reload Window");
    await loaded;
    await this.indexed();
  }

  /** Runs a command by its title, from the command palette. */
  async run(title) {
    await this.quickOpen(`>${title}`, title);
  }

  async openFile(file) {
    const name = path.basename(file);
    await this.quickOpen(path.join(this.root, file), name);
    await becomes(() => this.activeTab(), name);
    // The editor has the focus before it has the file, and drops the keys that come in between.
    await this.editor.locator(".monaco-editor.focused .view-line").first().waitFor();
    await becomes(() => this.place(), / Ln \d/);
  }

  async quickOpen(text, label) {
    await this.keyboard.press("F1");
    // From a webview the key takes a while, and the list that it opens replaces any that was there.
    await becomes(async () => (await this.picker.isVisible()) && this.pickerInput.inputValue(), ">");
    await this.pickerInput.fill(text);
    await this.pick(label, { noWaitAfter: true });
  }

  pickerRow(label) {
    const name = this.page.locator(".label-name").filter({ hasText: exactly(label) });
    return this.picker.locator(ROW, { has: name }).first();
  }

  async pick(label, options) {
    await this.pickerRow(label).locator(".label-name").first().click(options);
  }

  /** Answers the input box that has `title`. */
  async answer(title, text) {
    await becomes(() => this.pickerTitle(), title);
    await this.pickerInput.fill(text);
    await this.keyboard.press("Enter");
  }

  pickerTitle() {
    return this.picker.locator(".quick-input-title").textContent();
  }

  pickerRows(part = ".label-name") {
    return readTexts(this.picker.locator(ROW), part);
  }

  /** The second line of each row. A row that has none may keep the hidden text of one that had. */
  async pickerDetails() {
    const details = await this.pickerRows('.quick-input-list-label-meta > :not([style*="none"]) .label-name');
    return details.map((text) => text.trim());
  }

  async searchInPalette(query) {
    await this.keyboard.press("Control+Alt+F");
    await becomes(() => this.pickerInput.getAttribute("placeholder"), "Search the text of all files");
    await this.pickerInput.fill(query);
  }

  async showSidebar() {
    await this.keyboard.press("Control+Alt+Shift+F");
    await this.queryFocused();
  }

  /** Types as on a US keyboard. Playwright's own typing makes capitals and the like without Shift. */
  async typeKeys(text, delay = 0) {
    for (const key of text) {
      await this.keyboard.press(/[A-Z~!@#$%^&*()_{}|:"<>?]/.test(key) ? `Shift+${key}` : key, { delay });
    }
  }

  /** Delays all that the window tells its extensions while `act` runs, as a remote or busy machine would. */
  async withLatency(milliseconds, act) {
    const link = await this.page.evaluateHandle((delay) => {
      const { send } = WebSocket.prototype;
      let sent = Promise.resolve();
      const state = { delay };
      WebSocket.prototype.send = function (data) {
        const due = state.delay > 0 && new Promise((resolve) => setTimeout(resolve, state.delay));
        sent = Promise.all([sent, due]).then(() => send.call(this, data));
      };
      return state;
    }, milliseconds);
    try {
      await act();
    } finally {
      // The queue stays, or new messages would overtake those that still wait.
      await link.evaluate((state) => (state.delay = 0));
    }
  }

  /** False while the box would still take the focus back: a test can act sooner than any user. */
  isQueryFocused() {
    return this.query.evaluate(
      (box) => box.ownerDocument.hasFocus() && box.matches(":focus:not([data-guarded])"),
    );
  }

  async queryFocused() {
    await becomes(() => this.isQueryFocused(), true);
  }

  async search(query, ...toggles) {
    // From the box itself the shortcut has no effect to wait for, and would move the focus at some later time.
    const isInBox = (await this.query.isVisible()) && (await this.isQueryFocused());
    if (!isInBox) await this.showSidebar();
    for (const toggle of toggles) await this.box.locator(`#${toggle}`).click();
    await this.query.fill(query);
  }

  /** The count and the notices above the rows, or in the title of a tree that has none. */
  async summary() {
    return (await this.tree.locator(".message, .pane-header .description").allTextContents()).join("").trim();
  }

  /** The labels of the tree's rows, indented by a space for each level. */
  rows() {
    return this.tree
      .locator(ROW)
      .evaluateAll((rows) =>
        rows
          .sort((a, b) => a.dataset.index - b.dataset.index)
          .map((row) => " ".repeat(row.ariaLevel - 1) + row.querySelector(".label-name").textContent),
      );
  }

  async topRows() {
    return (await this.rows()).filter((label) => !label.startsWith(" "));
  }

  row(label) {
    return this.tree
      .locator(ROW, { has: this.page.locator(".label-name").filter({ hasText: exactly(label) }) })
      .first();
  }

  async clickRowButton(label, name) {
    await this.row(label).hover();
    await this.row(label).getByRole("button", { name }).click();
  }

  selectedRows() {
    return readTexts(this.tree.locator(`${ROW}.selected`), ".label-name");
  }

  /** What the tree says while it has no rows. */
  emptyState() {
    return this.tree.locator(".welcome-view").innerText();
  }

  async contextMenu(target, label) {
    await target.click({ button: "right" });
    await this.menu(label);
  }

  async menu(label) {
    const item = this.page.getByRole("menuitem").filter({ has: this.page.getByText(label, { exact: true }) });
    // A menu ignores the mouse at first, but not the keyboard.
    await item.hover();
    await this.keyboard.press("Enter");
  }

  /** The names on the tabs, or on those that `filter` selects. */
  tabs(filter = "", within = this.page) {
    // Newer releases keep a name's extension in an element of its own.
    return within
      .locator(`.tabs-container .tab${filter}`)
      .evaluateAll((tabs) =>
        tabs.map((tab) =>
          Array.from(tab.querySelectorAll(".label-name, .label-suffix"), (part) => part.textContent).join(""),
        ),
      );
  }

  async activeTab() {
    return (await this.tabs(".active", this.editor)).join();
  }

  editorText(within = this.editor) {
    return within.locator(".view-line").evaluateAll((lines) =>
      lines
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replaceAll("\u00a0", " "))
        .join("\n"),
    );
  }

  /** The active file, and the cursor as the status bar words it. */
  async place() {
    const cursor = await this.page.locator('[id="status.editor.selection"]').allTextContents();
    return `${await this.activeTab()} ${cursor.join().trim()}`;
  }

  /** The page, slide or cell that the status bar names. */
  async documentPlace() {
    return (await this.page.locator('[id="xun-search.xun-search.xun.location"]').allTextContents())
      .join()
      .trim();
  }

  marks(within = this.editor) {
    return within.locator('.view-overlays [class*="TextEditorDecorationType"]').count();
  }

  tooltip() {
    return this.page.locator(".workbench-hover .hover-contents").innerText();
  }

  /** Answers the modal dialog, once it asks `question`. */
  async confirm(question, button) {
    const dialog = this.page.locator(".monaco-dialog-box");
    await becomes(() => dialog.locator(".dialog-message-container").innerText(), question);
    await dialog.getByRole("button", { name: button, exact: true }).click();
  }

  /** Drags the sidebar's edge, and gives the width that it had. */
  async resizeSidebar(width) {
    const box = await this.sidebar.boundingBox();
    const y = box.y + box.height / 2;
    const edges = await this.page
      .locator(".monaco-sash.vertical:not(.disabled)")
      .evaluateAll((sashes) =>
        sashes.map((sash) => sash.getBoundingClientRect()).map(({ x, width }) => x + width / 2),
      );
    const edge = edges.find((x) => Math.abs(x - box.x - box.width) < 10);
    await this.page.mouse.move(edge, y);
    await this.page.mouse.down();
    await this.page.mouse.move(edge + width - box.width, y, { steps: 3 });
    await this.page.mouse.up();
    return box.width;
  }

  async notifications() {
    return (await this.page.locator(".notification-list-item-message").allTextContents()).join("\n");
  }

  /** Waits for a notification, and then until it can no longer keep a later one from showing. */
  async notified(pattern) {
    await becomes(() => this.notifications(), pattern);
    await sleep(TOAST_SPELL_MILLISECONDS);
  }

  clipboard() {
    return this.page.evaluate("navigator.clipboard.readText()");
  }
}

function exactly(text) {
  return text instanceof RegExp ? text : new RegExp(`^${text.replace(/[^\p{L}\p{N} ]/gu, "\\$&")}$`);
}

/** A list reuses its elements, so their order in the document is not that on the screen. */
function readTexts(rows, part) {
  return rows.evaluateAll(
    (all, selector) =>
      all
        .sort((a, b) => a.dataset.index - b.dataset.index)
        .map((row) => row.querySelector(selector)?.textContent ?? ""),
    part,
  );
}
