export const IS_MAC = navigator.userAgent.includes("Macintosh");

/** Select all, copy, cut, paste, undo and redo. On macOS the last five work only through the editor's menu. */
const EDITING_KEYS = IS_MAC ? ["a"] : ["a", "c", "x", "v", "z", "y"];

/**
 * Whether a key is the text field's own, to be kept from the editor. The editor hears of keys late, and would answer
 * Ctrl+A by selecting what has been typed since, for the next key to replace.
 */
export function handleEditingKey(event: KeyboardEvent, query: HTMLTextAreaElement): boolean {
  const { key, code, target, ctrlKey, metaKey, altKey, shiftKey } = event;
  if (!(target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement)) return false;
  if (ctrlKey && altKey && code === "KeyF" && !event.getModifierState("AltGraph")) {
    // Xun's two shortcuts. Keys for the palette must get past this field, to be held.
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

/** Puts in the keys that were typed before the field had the focus. They come late, and belong before those typed since. */
export class HeldKeyInserter {
  private hasTyped = false;
  /** Where the held keys so far end. */
  private end = 0;

  constructor(private readonly field: HTMLTextAreaElement) {
    field.addEventListener("beforeinput", () => (this.hasTyped = true));
    field.addEventListener("blur", () => (this.hasTyped = false));
  }

  /** Selects the text for the first key to replace, unless the user is typing here already. */
  takeFocus(): void {
    this.field.focus();
    if (!this.hasTyped) this.field.select();
    this.end = 0;
  }

  /** Takes a character or "Backspace". */
  type(key: string): void {
    const { field, hasTyped } = this;
    const text = key === "Backspace" ? "" : key;
    const start = text ? this.end : Math.max(0, this.end - 1);
    field.setRangeText(text, start, hasTyped ? this.end : field.value.length, hasTyped ? "preserve" : "end");
    this.end = start + text.length;
  }
}
