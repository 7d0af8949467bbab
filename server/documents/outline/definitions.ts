// Finds the names that source code defines. It uses patterns rather than a parser, because it runs on every
// file, including those with syntax errors.
import type { Range } from "../../../shared/search";
import { findBracedDefinitions } from "../../kernels/definitions";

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

export function hasDefinitions(language: string): boolean {
  return !WITHOUT_DEFINITIONS.has(language);
}

/** The text may be given as its bytes if it is ASCII. C and its family then need no string. */
export function findDefinitions(text: string | Buffer, language: string): Range[] {
  if (!hasDefinitions(language)) return [];
  // In C an indented `name(…) {` is a loop made by a macro.
  if (C_FAMILY.has(language))
    return findBracedDefinitions(text, { hasMacrosAndTypes: true, onlyUnindented: language === "c" });
  const names = findByKeyword(typeof text === "string" ? text : text.toString("latin1"));
  return BRACED.has(language)
    ? names.concat(findBracedDefinitions(text, { hasMacrosAndTypes: false, onlyUnindented: false }))
    : names;
}

function findByKeyword(text: string): Range[] {
  return Array.from(text.matchAll(BY_KEYWORD), ({ index, 0: all, 1: name }) => [
    index + all.length - name.length,
    index + all.length,
  ]);
}
