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
