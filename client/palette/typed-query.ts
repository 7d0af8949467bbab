/** A zero-width space, which cannot be typed. */
const ECHO_MARKER = "\u200b";

/**
 * Keeps the palette's query in sync with the quick pick's input box. The box lives in another process and can only
 * be overwritten as a whole, which erases any key typed while the write was in flight. The box reports those keys
 * before it echoes the write, so they are replayed onto the query and written again.
 *
 * An echo looks like any other change event: typing "o" after "P" reports the same "Po" as a pending write of "Po".
 * To tell them apart, each write adds or removes a leading ECHO_MARKER, which typing cannot do. The last write of a
 * series has no marker.
 */
export class TypedQuery {
  text: string;
  /** The value that the input box last reported. */
  private inputValue: string;
  /** The input box opens with its text selected, so the first key replaces it. */
  private isSelected = true;
  /** Whether `text` is still the initial text, which the first held key replaces too. */
  private isInitialText = true;
  /** The value written to the input box and not yet echoed. */
  private pendingWrite?: string;

  constructor(
    initialText: string,
    private readonly writeInput: (text: string) => void,
  ) {
    this.text = this.inputValue = initialText;
  }

  set(text: string): void {
    this.text = text;
    this.isInitialText = false;
    if (this.pendingWrite !== undefined || (text === this.inputValue && !this.isSelected)) return;
    this.pendingWrite = this.inputValue.startsWith(ECHO_MARKER) ? text : ECHO_MARKER + text;
    this.writeInput(this.pendingWrite);
  }

  /** Applies a character or "Backspace" that was typed before the input box had the focus. */
  typeAhead(key: string): void {
    const before = this.isInitialText ? "" : this.text;
    this.set(key === "Backspace" ? before.slice(0, -1) : before + key);
  }

  onInputChanged(value: string): void {
    if (value === this.inputValue) return;
    const before = this.isSelected ? "" : this.inputValue;
    this.isSelected = false;
    this.inputValue = value;
    if (value === this.pendingWrite) {
      this.pendingWrite = undefined;
      this.set(this.text);
    } else {
      this.set(this.pendingWrite === undefined ? value : replayEdit(this.text, before, value));
    }
  }
}

/** Applies to the end of `text` the edit that turned `before` into `after`. */
function replayEdit(text: string, before: string, after: string): string {
  let prefixLength = 0;
  while (prefixLength < before.length && before[prefixLength] === after[prefixLength]) prefixLength++;
  const removed = before.length - prefixLength;
  return (
    text.slice(0, Math.max(0, text.length - removed)) + after.slice(prefixLength).replace(ECHO_MARKER, "")
  );
}
