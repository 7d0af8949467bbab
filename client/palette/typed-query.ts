/** A zero-width space, which no key types. */
const ECHO_MARKER = "\u200b";

/**
 * The palette's query. Its box is in another process and can only be overwritten whole, which wipes out any key typed
 * while the new text was on its way. The box reports those keys before it echoes the new text, so they are put back.
 *
 * An echo looks like any other report, and typing "o" after "P" gives the very "Po" that may be on its way. So each
 * text that is sent adds a mark at the start or takes it away, which typing cannot do. The last one is unmarked.
 */
export class TypedQuery {
  text: string;
  /** What the box last reported. */
  private inputValue: string;
  /** The box opens with its text selected, so that the first key replaces it. */
  private isSelected = true;
  /** Whether `text` is still the seed, which the first key replaces here too. */
  private isInitialText = true;
  /** Sent to the box, and not echoed yet. */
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

  /** Takes a character or "Backspace" that was typed before the box had the focus. */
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

/** Changes the end of `text` in the way that made `after` of `before`. */
function replayEdit(text: string, before: string, after: string): string {
  let prefixLength = 0;
  while (prefixLength < before.length && before[prefixLength] === after[prefixLength]) prefixLength++;
  const removed = before.length - prefixLength;
  return (
    text.slice(0, Math.max(0, text.length - removed)) + after.slice(prefixLength).replace(ECHO_MARKER, "")
  );
}
