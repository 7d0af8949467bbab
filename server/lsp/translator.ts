// Puts what the server says into a client's language. Everything below lsp/ speaks English, since its messages cross
// threads, are stored in the index, and may go to several clients.
import fs from "node:fs";
import { distPath } from "../platform/entry-path";
import { Catalogue, type Sections } from "./catalogue";
import { translateInterpretation } from "./interpretation";
import { RawJson } from "./message-writer";

/** Traditional Chinese gets English, as it does in the extension's own interface. */
const SIMPLIFIED_CHINESE = /^zh(?:$|\.|[-_](?:hans|cn|sg|my)(?![a-z]))/i;

/** The fields that hold a message or a list of them, in any result or notification, each with its section. */
const MESSAGE_FIELDS = new Map([
  ["notices", "message"],
  ["reason", "message"],
  ["failure", "message"],
  ["refusal", "refusal"],
  ["explanation.name", "score"],
]);
/** These hold no message, and may have a million parts. */
const BULK_FIELDS = new Set(["undo", "lines", "matches"]);

export class Translator {
  /** Undefined for English. */
  private readonly catalogue?: Catalogue;

  constructor(locale?: unknown) {
    if (typeof locale !== "string" || !SIMPLIFIED_CHINESE.test(locale)) return;
    // Read at once, because a client's next messages may already be waiting behind "initialize".
    const json = fs.readFileSync(distPath("messages.zh-cn.json"), "utf8");
    this.catalogue = new Catalogue(JSON.parse(json) as Sections);
  }

  /** A message that the catalogue does not know stays as it is. */
  translate(message: string): string {
    return this.catalogue?.translate(message, "message") ?? message;
  }

  /** Several sentences as one text. Chinese puts no space between them. */
  translateAll(sentences: string[]): string {
    return sentences.map((sentence) => this.translate(sentence)).join(this.catalogue ? "" : " ");
  }

  /** A copy of a result or a notification with its messages translated. `params` are those of its request. */
  translateFields<T>(value: T, params?: unknown): T {
    const { catalogue } = this;
    if (!catalogue) return value;
    const { query, explain } = (params ?? {}) as { query?: unknown; explain?: unknown };
    const typed = explain && typeof query === "string" ? listSpellings(query) : "";

    const visit = (item: unknown, field: string): unknown => {
      if (typeof item === "string") {
        if (field === "interpretation") return translateInterpretation(item, catalogue, typed);
        const section = MESSAGE_FIELDS.get(field);
        return (section && catalogue.translate(item, section, typed)) ?? item;
      }
      if (typeof item !== "object" || item === null || BULK_FIELDS.has(field)) return item;
      if (Array.isArray(item)) return item.map((element) => visit(element, field));
      // Hits hold no message unless they are explained, and parsing them is slow.
      if (item instanceof RawJson)
        return explain ? visit(item.parse(), field) : item.mapFields((fields) => visit(fields, "") as object);
      const prefix = field === "explanation" ? "explanation." : "";
      return Object.fromEntries(
        Object.entries(item).map(([key, inner]) => [key, visit(inner, prefix + key)]),
      );
    };
    return visit(value, "") as T;
  }
}

/** A query as it was typed, and as its terms are named: without escapes, and with single spaces. */
function listSpellings(query: string): string {
  const unescaped = query.replaceAll('\\"', '"');
  return [query, unescaped, unescaped.replace(/\s+/g, " ")].join("\n");
}
