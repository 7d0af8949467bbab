// Finds the names that source code defines. It uses patterns rather than a parser, because it runs on every
// file, including those with syntax errors.
import type { Range } from "../../../shared/search";
import { type BracedSyntax, findBracedDefinitions, joinBracedDefinitions } from "../../kernels/definitions";

const C_FAMILY = new Set(["c", "cpp", "objective-c", "objective-cpp", "cuda"]);
/** Languages in which `name(…) {` defines a function. In Kotlin, Swift, Ruby and similar ones it may be a call. */
const BRACED = new Set(
  "java csharp javascript javascriptreact typescript typescriptreact php dart vue svelte shellscript".split(
    " ",
  ),
);
const WITHOUT_DEFINITIONS = new Set(
  "plaintext markdown restructuredtext asciidoc html xml json yaml roff css csv tex svg devicetree kconfig assembly makefile".split(
    " ",
  ),
);

const MODIFIERS =
  "export|default|declare|public|private|protected|internal|static|final|abstract|sealed|open|override|async|unsafe|extern|inline|data|partial|suspend|local|const|pub(?:\\(\\w+\\))?";
const KEYWORDS =
  "function\\*?|def|defp|defmodule|fn|fun|func(?: \\([^()\\n]{1,80}\\))?|sub|class|interface|trait|protocol|struct|enum|union|record|object|module|namespace|type|typealias|message|macro_rules!";
const NAME = "[\\w$\\u00aa-\\u2fff\\u3040-\\ud7ff]+";
const BY_KEYWORD = new RegExp(
  `^(?:[ \\t]{0,24}(?:(?:${MODIFIERS}) ){0,4}(?:${KEYWORDS})|(?:export |pub )?(?:const|let|var|val|static)) +(${NAME})`,
  "gm",
);

export function findDefinitions(text: string, language: string): Range[] {
  if (WITHOUT_DEFINITIONS.has(language)) return [];
  if (C_FAMILY.has(language)) return findBracedDefinitions(text, describeCSyntax(language));
  const names = Array.from(text.matchAll(BY_KEYWORD), ({ index, 0: all, 1: name }): Range => [
    index + all.length - name.length,
    index + all.length,
  ]);
  return BRACED.has(language)
    ? names.concat(findBracedDefinitions(text, { hasMacrosAndTypes: false, onlyUnindented: false }))
    : names;
}

/** The defined names, one to a line. `text` is read only if it must be, since it may make a string of a large file. */
export function joinDefinedNames(
  source: { readonly text: string; asciiBytes?: Buffer },
  language: string,
): string {
  if (WITHOUT_DEFINITIONS.has(language)) return "";
  const { asciiBytes } = source;
  if (asciiBytes && C_FAMILY.has(language))
    return joinBracedDefinitions(asciiBytes, describeCSyntax(language));
  const { text } = source;
  return findDefinitions(text, language)
    .map(([start, end]) => text.slice(start, end))
    .join("\n");
}

function describeCSyntax(language: string): BracedSyntax {
  // In C an indented `name(…) {` is a loop made by a macro.
  return { hasMacrosAndTypes: true, onlyUnindented: language === "c" };
}
