import { BLANK_SEARCH, flipToggle, isToggleOn, type SearchForm, type Toggle } from "../../search/search";
import { getElement } from "./dom";
import { IS_MAC } from "./keyboard";

const MAX_ROWS = 4;
const TEXT_FIELDS = ["query", "include", "exclude"] as const;
/** The first three match the keys of VS Code's built-in search. */
const TOGGLE_KEYS: [Toggle, string][] = [
  ["caseSensitive", "C"],
  ["wholeWord", "W"],
  ["regex", "R"],
  ["literal", "L"],
];

/** The text fields and toggles, read and written as one SearchForm. */
export class FormFields {
  readonly query = getElement("query", HTMLTextAreaElement);
  private readonly include = getElement("include", HTMLInputElement);
  private readonly exclude = getElement("exclude", HTMLInputElement);
  private readonly details = getElement("details", HTMLElement);
  private form: SearchForm = BLANK_SEARCH;
  private editCount = 0;
  /** The number of each field's latest edit. */
  private readonly editNumbers = new Map<string, number>();

  constructor(private readonly onEdit: (change: Partial<SearchForm>, number: number) => void) {
    for (const [toggle, key] of TOGGLE_KEYS) {
      const button = getElement(toggle, HTMLElement);
      button.title += IS_MAC ? ` (⌥⌘${key})` : ` (Alt+${key})`;
      button.ariaKeyShortcuts = `${IS_MAC ? "Meta+" : ""}Alt+${key}`;
      button.addEventListener("click", () => this.change(flipToggle(this.form, toggle)));
    }
    this.details.addEventListener("click", () => {
      this.showGlobs(this.details.ariaExpanded !== "true");
      this.include.focus();
    });
  }

  /** Reports the text fields whose values differ from the form. */
  read(): void {
    for (const name of TEXT_FIELDS) {
      if (this[name].value !== this.form[name]) this.change({ [name]: this[name].value });
    }
  }

  change(change: Partial<SearchForm>): void {
    this.editCount++;
    for (const name of Object.keys(change)) this.editNumbers.set(name, this.editCount);
    this.render({ ...this.form, ...change });
    this.onEdit(change, this.editCount);
  }

  /** Shows a form from the extension, except for fields that the user edited while it was in flight. */
  mergeForm(form: SearchForm, lastEdit: number): void {
    const current = Object.entries(form).filter(([name]) => (this.editNumbers.get(name) ?? 0) <= lastEdit);
    this.render({ ...this.form, ...Object.fromEntries(current) });
  }

  private render(form: SearchForm): void {
    if (form.include !== this.form.include || form.exclude !== this.form.exclude) this.showGlobs(true);
    for (const name of TEXT_FIELDS) {
      // Write only fields that changed: during IME composition a field differs from the form, and must be left alone.
      if (form[name] !== this.form[name] && form[name] !== this[name].value) this[name].value = form[name];
    }
    this.form = form;
    this.query.rows = Math.min(form.query.split("\n").length, MAX_ROWS);
    this.details.classList.toggle("in-use", form.include !== "" || form.exclude !== "");
    for (const [toggle] of TOGGLE_KEYS)
      getElement(toggle, HTMLElement).ariaPressed = String(isToggleOn(form, toggle));
  }

  /** Returns whether the key was a toggle's shortcut. */
  handleToggleKey({ altKey, ctrlKey, metaKey, shiftKey, code }: KeyboardEvent): boolean {
    const isChord = altKey && !ctrlKey && !shiftKey && metaKey === IS_MAC;
    const toggle = TOGGLE_KEYS.find(([, key]) => isChord && code === `Key${key}`)?.[0];
    if (toggle) this.change(flipToggle(this.form, toggle));
    return toggle !== undefined;
  }

  private showGlobs(isShown: boolean): void {
    getElement("globs", HTMLElement).hidden = !isShown;
    this.details.ariaExpanded = String(isShown);
  }
}
