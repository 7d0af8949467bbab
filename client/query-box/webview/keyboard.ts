// Keeps fast typing intact in the webview, whose key events reach VS Code, and come back from it, with a delay.

export const IS_MAC = navigator.userAgent.includes("Macintosh");

/** Select all, copy, cut, paste, undo and redo. On macOS, all but the first work only through VS Code's menu. */
const EDITING_KEYS = IS_MAC ? ["a"] : ["a", "c", "x", "v", "z", "y"];

/**
 * Returns whether the key belongs to the text field and must not propagate to VS Code. VS Code gets webview keys
 * late: its Ctrl+A would also select what was typed since, and the next key would replace that.
 */
export function handleEditingKey(event: KeyboardEvent, query: HTMLTextAreaElement): boolean {
  const { key, code, target, ctrlKey, metaKey, altKey, shiftKey } = event;
  if (!(target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement)) return false;
  if (ctrlKey && altKey && code === "KeyF" && !event.getModifierState("AltGraph")) {
    // Xun's two shortcuts. For the palette's, blur the field so that the next keys are held instead of typed here.
    if (shiftKey) selectAll(event, query);
    else target.blur();
    return shiftKey;
  }
  if (altKey) return false;
  if (!ctrlKey && !metaKey) return key.length === 1 || key === "Backspace";
  const letter = key.toLowerCase();
  if (metaKey !== IS_MAC || !EDITING_KEYS.includes(letter) || (shiftKey && letter !== "z")) return false;
  if (letter === "a") selectAll(event, target);
  return true;
}

function selectAll(event: KeyboardEvent, field: HTMLInputElement | HTMLTextAreaElement): void {
  event.preventDefault();
  field.focus();
  field.select();
}

/**
 * Inserts the keys that were typed before the field had the focus. They arrive late, so they go before any text
 * typed directly since.
 */
export class HeldKeyInserter {
  private hasTyped = false;
  /** The offset just after the held keys inserted so far. */
  private end = 0;

  constructor(private readonly field: HTMLTextAreaElement) {
    field.addEventListener("beforeinput", () => (this.hasTyped = true));
    field.addEventListener("blur", () => (this.hasTyped = false));
  }

  /** Focuses the field and selects its text for the first key to replace, unless the user is already typing in it. */
  takeFocus(): void {
    this.field.focus();
    if (!this.hasTyped) this.field.select();
    this.end = 0;
  }

  /** `key` is a character or "Backspace". */
  type(key: string): void {
    const { field, hasTyped } = this;
    const text = key === "Backspace" ? "" : key;
    const start = text ? this.end : Math.max(0, this.end - 1);
    field.setRangeText(text, start, hasTyped ? this.end : field.value.length, hasTyped ? "preserve" : "end");
    this.end = start + text.length;
  }
}
