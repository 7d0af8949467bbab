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
