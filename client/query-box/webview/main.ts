// The query box's script, which runs in the webview: connects the form to DOM events and the extension's messages.

import type { FromWebview, ToWebview } from "../messages";
import { getElement, measureSidebar, renderReport } from "./dom";
import { guardFocus } from "./focus-guard";
import { FormFields } from "./form-fields";
import { HistoryCursor } from "./history-cursor";
import { handleEditingKey, HeldKeyInserter } from "./keyboard";

/** The `keyCode` of any key that an input method handles, including those that start or end a composition. */
const IME_KEY_CODE = 229;

/** The tree is drawn again for a new width, so not at each step of a drag. */
const RESIZE_DELAY_MS = 150;

const vscode = acquireVsCodeApi();
const send = (message: FromWebview): void => vscode.postMessage(message);
const fields = new FormFields((change, number) => send({ type: "edit", change, number }));
const history = new HistoryCursor();
const { query, replacement } = fields;
const heldKeys = { query: new HeldKeyInserter(query), replacement: new HeldKeyInserter(replacement) };
let heldKeysField: keyof typeof heldKeys = "query";
let resizeTimer: number | undefined;

function onInput(): void {
  history.reset();
  fields.read();
}

/** Returns whether the key was handled. */
function handleKey(event: KeyboardEvent): boolean {
  const { key, target, ctrlKey, metaKey, altKey, shiftKey } = event;
  if (fields.handleToggleKey(event)) return true;
  if (key === "Enter" && !shiftKey && ((altKey && (ctrlKey || metaKey)) || target === replacement)) {
    send({ type: "replaceAll" });
    return true;
  }
  if (altKey || shiftKey || target instanceof HTMLButtonElement) return false;
  if (ctrlKey || metaKey) {
    if (key === "ArrowDown") send({ type: "focusResults" });
    return key === "ArrowDown";
  }
  if (key === "Enter") {
    send({ type: "submit" });
    return true;
  }
  if (target !== query || (key !== "ArrowUp" && key !== "ArrowDown")) return false;
  // In a multi-line query, the arrows move the caret until it is on the first or last line.
  const ahead =
    key === "ArrowUp" ? query.value.slice(0, query.selectionStart) : query.value.slice(query.selectionEnd);
  if (ahead.includes("\n")) return false;
  fields.change({ query: history.move(key === "ArrowUp" ? 1 : -1, query.value) });
  return true;
}

/** A hidden page has no width. */
function sendMetrics(): void {
  if (window.innerWidth > 0) send({ type: "resized", metrics: measureSidebar() });
}

function sendAndRefocus(message: FromWebview): void {
  send(message);
  query.focus();
}

document.addEventListener("input", (event) => {
  if (!(event instanceof InputEvent && event.isComposing)) onInput();
});
document.addEventListener("compositionend", onInput);
document.addEventListener("keydown", (event) => {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else marks the key that ends a composition
  const isComposing = event.isComposing || event.keyCode === IME_KEY_CODE;
  if (!isComposing && handleKey(event)) event.preventDefault();
  else if (!isComposing && !handleEditingKey(event, query)) return;
  // VS Code listens on the window, and would run its own keybinding too.
  event.stopPropagation();
});
query.addEventListener("blur", () => send({ type: "remember" }));
getElement("replaceAll", HTMLElement).addEventListener("click", () => send({ type: "replaceAll" }));
getElement("suggested", HTMLElement).addEventListener("click", () =>
  sendAndRefocus({ type: "acceptSuggestion" }),
);

window.addEventListener("focus", () => {
  if (document.activeElement === document.body) query.focus();
});
window.addEventListener("resize", () => {
  clearTimeout(resizeTimer);
  resizeTimer = setTimeout(sendMetrics, RESIZE_DELAY_MS);
});
window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
  switch (data.type) {
    case "form":
      history.reset();
      fields.mergeForm(data.form, data.lastEdit);
      break;
    case "report":
      renderReport(data.report, (id) => sendAndRefocus({ type: "removeChip", id }));
      break;
    case "history":
      history.queries = data.queries;
      break;
    case "focus":
      heldKeysField = data.field;
      heldKeys[heldKeysField].takeFocus();
      guardFocus(fields[heldKeysField]);
      send({ type: "focused", hasFocus: document.hasFocus() });
      break;
    case "heldKey":
      if (data.key === "Enter") send({ type: heldKeysField === "query" ? "submit" : "replaceAll" });
      else heldKeys[heldKeysField].type(data.key);
      onInput();
  }
});
send({ type: "ready" });
sendMetrics();
