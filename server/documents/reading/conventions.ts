// How each kind of file escapes characters and wraps lines. `\uXXXX`, numeric entities and percent-encoding count in all.

export interface Conventions {
  /**
   * The other escapes that start with a backslash. "quotes" is for files that often hold JSON, but also Windows paths,
   * in which `\n` is no line break.
   */
  backslashes?: "json" | "properties" | "quotes";
  namedEntities: boolean;
  /** Which line breaks may lie within a paragraph: see wraps.ts. */
  wraps?: "prose" | "markdown" | "code" | "settings";
  /** What ends a line that goes on in the next, in any script. */
  continuation?: '"' | "-";
}

const toSet = (languages: string): Set<string> => new Set(languages.split(" "));

/** Here `&copy;` takes an address. */
const WITH_ADDRESSES = toSet(
  "c cpp objective-c objective-cpp cuda-cpp rust go zig d swift assembly devicetree verilog systemverilog yacc lex",
);
const PROSE = toSet("plaintext restructuredtext asciidoc org roff texinfo typst");
const SETTINGS = toSet("yaml toml ini dotenv properties");
/** Each line is a record. */
const RECORDS = toSet("csv tsv log json jupyter ignore diff");

const BACKSLASHES: Partial<Record<string, Conventions["backslashes"]>> = {
  json: "json",
  jupyter: "json",
  po: "json",
  properties: "properties",
  log: "quotes",
  yaml: "quotes",
  toml: "quotes",
};

const byLanguage = new Map<string, Conventions>();

/** `format` is set for a text that was extracted from its file. */
export function getConventions(language: string, format?: string): Conventions {
  if (format === "pdf") return { namedEntities: false, wraps: "prose", continuation: "-" };
  // The other readers give each paragraph and cell a line.
  if (format !== undefined && format !== "gzip") return { namedEntities: false };
  let conventions = byLanguage.get(language);
  if (!conventions) {
    conventions = {
      backslashes: BACKSLASHES[language],
      namedEntities: !WITH_ADDRESSES.has(language),
      wraps: getWraps(language),
      continuation: language === "po" ? '"' : undefined,
    };
    byLanguage.set(language, conventions);
  }
  return conventions;
}

function getWraps(language: string): Conventions["wraps"] {
  if (RECORDS.has(language)) return undefined;
  if (language === "markdown") return "markdown";
  return PROSE.has(language) ? "prose" : SETTINGS.has(language) ? "settings" : "code";
}
