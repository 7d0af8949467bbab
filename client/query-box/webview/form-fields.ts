import { BLANK_SEARCH, type Form, isOn, type Toggle, toggled } from "../../search/search";
import { element } from "./elements";

const MAX_ROWS = 4;
const IS_MAC = navigator.userAgent.includes("Macintosh");
/** The first three are the built-in search's keys. */
const TOGGLE_KEYS: [Toggle, string][] = [
  ["caseSensitive", "C"],
  ["wholeWord", "W"],
  ["regex", "R"],
  ["literal", "L"],
];

/** The text fields and toggles, read and written as one Form. */
export class FormFields {
  readonly query = element("query", HTMLTextAreaElement);
  private readonly include = element("include", HTMLInputElement);
  private readonly exclude = element("exclude", HTMLInputElement);
  private readonly details = element("details", HTMLElement);
  private form: Form = BLANK_SEARCH;

  constructor(private readonly onChange: (form: Form) => void) {
    for (const [toggle, key] of TOGGLE_KEYS) {
      const button = element(toggle, HTMLElement);
      button.title += IS_MAC ? ` (⌥⌘${key})` : ` (Alt+${key})`;
      button.ariaKeyShortcuts = `${IS_MAC ? "Meta+" : ""}Alt+${key}`;
      button.addEventListener("click", () => this.change(toggled(this.form, toggle)));
    }
    this.details.addEventListener("click", () => {
      this.showGlobs(this.details.ariaExpanded !== "true");
      this.include.focus();
    });
  }

  /** Takes in what was typed. */
  read(): void {
    const typed = { query: this.query.value, include: this.include.value, exclude: this.exclude.value };
    const names = ["query", "include", "exclude"] as const;
    if (names.some((name) => typed[name] !== this.form[name])) this.change(typed);
  }

  change(change: Partial<Form>): void {
    const { query, mode, caseSensitive, wholeWord, include, exclude } = { ...this.form, ...change };
    this.show({ query, mode, caseSensitive, wholeWord, include, exclude });
    this.onChange(this.form);
  }

  show(form: Form): void {
    if (form.include !== this.form.include || form.exclude !== this.form.exclude) this.showGlobs(true);
    this.form = form;
    for (const name of ["query", "include", "exclude"] as const) {
      if (this[name].value !== form[name]) this[name].value = form[name];
    }
    this.query.rows = Math.min(form.query.split("\n").length, MAX_ROWS);
    this.details.classList.toggle("in-use", form.include !== "" || form.exclude !== "");
    for (const [toggle] of TOGGLE_KEYS) element(toggle, HTMLElement).ariaPressed = String(isOn(form, toggle));
  }

  /** Whether the key was a toggle's. */
  toggleBy({ altKey, ctrlKey, metaKey, shiftKey, code }: KeyboardEvent): boolean {
    const isChord = altKey && !ctrlKey && !shiftKey && metaKey === IS_MAC;
    const toggle = TOGGLE_KEYS.find(([, key]) => isChord && code === `Key${key}`)?.[0];
    if (toggle) this.change(toggled(this.form, toggle));
    return toggle !== undefined;
  }

  private showGlobs(isShown: boolean): void {
    element("globs", HTMLElement).hidden = !isShown;
    this.details.ariaExpanded = String(isShown);
  }
}
