import { BLANK_REPLACE, BLANK_SEARCH, flipScope, flipToggle, isToggleOn, SCOPES } from "../../search/search";
import type { Form } from "../messages";
import { getElement } from "./dom";
import { IS_MAC } from "./keyboard";

const MAX_ROWS = 6;
const TEXT_FIELDS = ["query", "replacement", "include", "exclude"] as const;

interface Switch {
  id: string;
  /** With Alt. Where the built-in search has the toggle, it is that one's. */
  key?: string;
  isOn(form: Form): boolean;
  flip(form: Form): Partial<Form>;
}

const SWITCHES: Switch[] = [
  ...(
    [
      ["caseSensitive", "C"],
      ["wholeWord", "W"],
      ["regex", "R"],
      ["literal", "L"],
    ] as const
  ).map(([id, key]): Switch => ({
    id,
    key,
    isOn: (form) => isToggleOn(form, id),
    flip: (form) => flipToggle(form, id),
  })),
  {
    id: "preserveCase",
    key: "P",
    isOn: (form) => form.preserveCase,
    flip: (form) => ({ preserveCase: !form.preserveCase }),
  },
  ...SCOPES.map((id): Switch => ({
    id,
    isOn: ({ scopes = [] }) => scopes.includes(id),
    flip: (form) => flipScope(form, id),
  })),
];

/** The text fields and toggles, read and written as one Form. */
export class FormFields {
  readonly query = getElement("query", HTMLTextAreaElement);
  readonly replacement = getElement("replacement", HTMLTextAreaElement);
  private readonly include = getElement("include", HTMLInputElement);
  private readonly exclude = getElement("exclude", HTMLInputElement);
  private form: Form = { ...BLANK_SEARCH, ...BLANK_REPLACE };
  private editCount = 0;
  /** The number of each field's latest edit. */
  private readonly editNumbers = new Map<string, number>();

  constructor(private readonly onEdit: (change: Partial<Form>, number: number) => void) {
    for (const toggle of SWITCHES) {
      const button = getElement(toggle.id, HTMLElement);
      button.addEventListener("click", () => this.change(toggle.flip(this.form)));
      if (!toggle.key) continue;
      button.title += IS_MAC ? ` (⌥⌘${toggle.key})` : ` (Alt+${toggle.key})`;
      button.ariaKeyShortcuts = `${IS_MAC ? "Meta+" : ""}Alt+${toggle.key}`;
    }
    getElement("replaceAll", HTMLElement).title += IS_MAC ? " (⌥⌘Enter)" : " (Ctrl+Alt+Enter)";
  }

  /** Reports the text fields whose values differ from the form. */
  read(): void {
    for (const name of TEXT_FIELDS) {
      if (this[name].value !== this.form[name]) this.change({ [name]: this[name].value });
    }
  }

  change(change: Partial<Form>): void {
    this.editCount++;
    for (const name of Object.keys(change)) this.editNumbers.set(name, this.editCount);
    this.render({ ...this.form, ...change });
    this.onEdit(change, this.editCount);
  }

  /** Shows a form from the extension, except for fields that the user edited while it was in flight. */
  mergeForm(form: Form, lastEdit: number): void {
    const current = Object.entries(form).filter(([name]) => (this.editNumbers.get(name) ?? 0) <= lastEdit);
    this.render({ ...this.form, ...Object.fromEntries(current) });
  }

  private render(form: Form): void {
    for (const name of TEXT_FIELDS) {
      // Write only fields that changed: during IME composition a field differs from the form, and must be left alone.
      if (form[name] !== this.form[name] && form[name] !== this[name].value) this[name].value = form[name];
    }
    this.form = form;
    for (const name of ["query", "replacement"] as const)
      this[name].rows = Math.min(form[name].split("\n").length, MAX_ROWS);
    for (const toggle of SWITCHES) getElement(toggle.id, HTMLElement).ariaPressed = String(toggle.isOn(form));
  }

  /** Returns whether the key was a toggle's shortcut. */
  handleToggleKey({ altKey, ctrlKey, metaKey, shiftKey, code }: KeyboardEvent): boolean {
    const isChord = altKey && !ctrlKey && !shiftKey && metaKey === IS_MAC;
    const toggle = SWITCHES.find(({ key }) => isChord && key && code === `Key${key}`);
    if (toggle) this.change(toggle.flip(this.form));
    return toggle !== undefined;
  }
}
