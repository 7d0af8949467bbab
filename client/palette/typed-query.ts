/** A zero-width space, which no key types. */
const MARK = "\u200b";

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
  private shown: string;
  /** The box opens with its text selected, so that the first key replaces it. */
  private isSelected = true;
  /** Whether `text` is still the seed, which the first key replaces here too. */
  private isSeed = true;
  /** Sent to the box, and not echoed yet. */
  private sent?: string;

  constructor(
    seed: string,
    private readonly overwriteBox: (text: string) => void,
  ) {
    this.text = this.shown = seed;
  }

  set(text: string): void {
    this.text = text;
    this.isSeed = false;
    if (this.sent !== undefined || (text === this.shown && !this.isSelected)) return;
    this.sent = this.shown.startsWith(MARK) ? text : MARK + text;
    this.overwriteBox(this.sent);
  }

  /** Takes a character or "Backspace" that was typed before the box had the focus. */
  typeAhead(key: string): void {
    const before = this.isSeed ? "" : this.text;
    this.set(key === "Backspace" ? before.slice(0, -1) : before + key);
  }

  boxChanged(value: string): void {
    if (value === this.shown) return;
    const before = this.isSelected ? "" : this.shown;
    this.isSelected = false;
    this.shown = value;
    if (value === this.sent) {
      this.sent = undefined;
      this.set(this.text);
    } else {
      this.set(this.sent === undefined ? value : withSameEnding(this.text, before, value));
    }
  }
}

/** Changes the end of `text` in the way that made `after` of `before`. */
function withSameEnding(text: string, before: string, after: string): string {
  let kept = 0;
  while (kept < before.length && before[kept] === after[kept]) kept++;
  const removed = before.length - kept;
  return text.slice(0, Math.max(0, text.length - removed)) + after.slice(kept).replace(MARK, "");
}
