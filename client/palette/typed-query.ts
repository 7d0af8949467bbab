/** Held keys come in a burst. Sent one by one, the first could not be told from the same letter typed in the box. */
const BURST_MILLISECONDS = 15;

/**
 * The palette's query. Its box is in another process and can only be overwritten whole, which wipes out any key typed
 * while the new text was on its way. The box reports those keys before it echoes the new text, so they are put back.
 */
export class TypedQuery {
  text: string;
  /** What the box last reported. */
  private shown: string;
  /** The box opens with its text selected, so that the first key replaces it. */
  private isSelected = true;
  /** Sent to the box, and not echoed yet. */
  private sent?: string;
  /** While the box is behind, `head` stands for the first `replaced` characters of what it reports. */
  private head = "";
  private replaced = 0;
  private burstTimer?: NodeJS.Timeout;

  constructor(
    seed: string,
    private readonly overwriteBox: (text: string) => void,
  ) {
    this.text = this.shown = seed;
  }

  set(text: string): void {
    this.getAhead(text);
    this.catchUp();
  }

  /** Takes a character or "Backspace" that was typed before the box had the focus. */
  typeAhead(key: string): void {
    const before = this.isSelected ? this.head : this.text;
    this.getAhead(key === "Backspace" ? before.slice(0, -1) : before + key);
    clearTimeout(this.burstTimer);
    this.burstTimer = setTimeout(() => this.set(this.text), BURST_MILLISECONDS);
  }

  boxChanged(value: string): void {
    if (this.isSelected && value === this.shown) return;
    this.isSelected = false;
    this.shown = value;
    if (value === this.sent) {
      this.sent = undefined;
      this.set(this.text);
    } else {
      this.text = this.head + value.slice(this.replaced);
    }
  }

  private getAhead(text: string): void {
    this.text = this.head = text;
    this.replaced = this.isSelected ? 0 : this.shown.length;
  }

  private catchUp(): void {
    if (this.sent !== undefined) return;
    if (this.text !== this.shown) {
      this.sent = this.text;
      this.overwriteBox(this.text);
    } else if (!this.isSelected) {
      this.head = "";
      this.replaced = 0;
    }
  }
}
