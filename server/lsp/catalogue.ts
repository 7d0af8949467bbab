// Translates a finished English message by finding the template that it was made from.
//
// A catalogue has sections, each from English templates to their translations. In a template, `{0}` is any text, which
// is kept as it is, and `{0:KIND}` is narrower: KIND is "short", one of FORMS, or the section that translates the value.

export type Sections = Record<string, Record<string, string>>;

/** Values that are kept as they are, and told by their form. */
const FORMS: Partial<Record<string, RegExp>> = {
  number: /^[\d.,:e+-]{1,30}$/,
  code: /^[A-Z][A-Z\d_]{1,30}$/,
  /** What stands for a user's text in an interpretation. */
  quoted: /^"\d{1,9}"$/,
};

const PLACEHOLDER = /\{\d(?::(\w+))?\}/;
const MAX_DEPTH = 16;
/** A user's text can offer any number of ways to split a message. Past this much work, it stays in English. */
const BASE_STEPS = 1_000_000;
const STEPS_PER_CHARACTER = 50;
/** Scanning a character is one step. */
const STEPS_PER_TRY = 20;

interface Template {
  prefix: string;
  /** Each placeholder, with the fixed text that follows it. */
  slots: { kind?: string; after: string }[];
  fixedLength: number;
  translation: string;
}

interface Section {
  /** The entries without placeholders. */
  plain: Map<string, string>;
  /** The most specific first. */
  templates: Template[];
}

export class Catalogue {
  private readonly sections: Map<string, Section>;

  constructor(sections: Sections) {
    this.sections = new Map(Object.entries(sections).map(([name, entries]) => [name, compile(entries)]));
  }

  /** Undefined for a text that the section does not know. A term that is a part of `typed` is the user's own. */
  translate(text: string, section: string, typed = ""): string | undefined {
    const steps = BASE_STEPS + STEPS_PER_CHARACTER * text.length;
    return new Matcher(this.sections, typed, steps).translate(text, section, true);
  }
}

function compile(entries: Record<string, string>): Section {
  const section: Section = { plain: new Map(), templates: [] };
  for (const [english, translation] of Object.entries(entries)) {
    const [prefix, ...rest] = english.split(PLACEHOLDER);
    const slots = rest.flatMap((kind, at) => (at % 2 === 0 ? { kind, after: rest[at + 1] } : []));
    const fixedLength = slots.reduce((length, { after }) => length + after.length, prefix.length);
    if (slots.length > 0) section.templates.push({ prefix, slots, fixedLength, translation });
    // V8's messages are quoted both with and without their capital.
    else
      section.plain.set(english, translation).set(english[0].toUpperCase() + english.slice(1), translation);
  }
  section.templates.sort((a, b) => rateSpecificity(b) - rateSpecificity(a));
  return section;
}

/** A template that only introduces another message says little, since a user's text may start with the same words. */
function rateSpecificity({ slots, fixedLength }: Template): number {
  const { kind, after } = slots[slots.length - 1];
  return kind === "message" && after === "" ? 2 : fixedLength;
}

/** The search for one message's templates. It backtracks, within a number of steps that is linear in the message. */
class Matcher {
  private depth = 0;

  constructor(
    private readonly sections: Map<string, Section>,
    private readonly typed: string,
    private steps: number,
  ) {}

  /** With `isLenient`, an unknown message inside a known one stays in English, if no reading knows them all. */
  translate(text: string, name: string, isLenient: boolean): string | undefined {
    const section = this.sections.get(name);
    if (!section || this.depth === MAX_DEPTH) return undefined;
    this.depth++;
    const translated =
      section.plain.get(text) ??
      this.applyFirst(section.templates, text, false) ??
      (isLenient ? this.applyFirst(section.templates, text, true) : undefined);
    this.depth--;
    return translated;
  }

  private applyFirst(templates: Template[], text: string, isLenient: boolean): string | undefined {
    for (const { prefix, slots, fixedLength, translation } of templates) {
      if ((this.steps -= STEPS_PER_TRY) < 0) break;
      const suffix = slots[slots.length - 1].after;
      if (text.length < fixedLength || !text.startsWith(prefix) || !text.endsWith(suffix)) continue;
      const values = this.split(text.slice(prefix.length, text.length - suffix.length), slots, isLenient);
      if (values) return translation.replace(/\{(\d)\}/g, (_, index: string) => values[Number(index)]);
    }
    return undefined;
  }

  /** The values of `slots`, translated. `text` runs from the start of the first to the end of the last. */
  private split(text: string, [slot, ...rest]: Template["slots"], isLenient: boolean): string[] | undefined {
    if (rest.length === 0) {
      const value = this.fill(slot.kind, text, isLenient);
      return value === undefined ? undefined : [value];
    }
    // A user's text takes all that it can, so that words in it which look like the template's stay in it.
    for (const end of this.findAll(text, slot.after, slot.kind === undefined)) {
      const value = this.fill(slot.kind, text.slice(0, end), isLenient);
      if (value === undefined) continue;
      const others = this.split(text.slice(end + slot.after.length), rest, isLenient);
      if (others) return [value, ...others];
    }
    return undefined;
  }

  private *findAll(text: string, part: string, isBackwards: boolean): Generator<number> {
    for (let from = isBackwards ? text.length : 0; from >= 0 && this.steps > 0;) {
      const at = isBackwards ? text.lastIndexOf(part, from) : text.indexOf(part, from);
      this.steps -= STEPS_PER_TRY + Math.abs((at < 0 && !isBackwards ? text.length : at) - from);
      if (at < 0) return;
      yield at;
      from = isBackwards ? at - 1 : at + 1;
    }
  }

  private fill(kind: string | undefined, value: string, isLenient: boolean): string | undefined {
    if (kind === undefined || kind === "short") return value;
    const form = FORMS[kind];
    if (form) return form.test(value) ? value : undefined;
    if (kind === "term") {
      const translated = this.translate(value, kind, false);
      return translated === undefined || this.typed.includes(value) ? value : translated;
    }
    return this.translate(value, kind, isLenient) ?? (isLenient && kind === "message" ? value : undefined);
  }
}
