// Finds the names that source code defines. It uses patterns rather than a parser, because it runs on every
// file, including those with syntax errors.
import type { Range } from "../../../shared/search";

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
const MACRO = /#[ \t]{0,8}define[ \t]+\w+/y;
const TYPE_KEYWORD = /(?:struct|union|enum|class) $/;
const CONTROL_WORD =
  /^(?:if|for|foreach|while|switch|catch|with|using|lock|synchronized|function|return|try)$/;
const ENDS_SIGNATURE = new Set(Buffer.from("\n;{}=("));
const MAX_PARAMETERS_LENGTH = 600;
const MAX_RETURN_TYPE_LENGTH = 80;

export function findDefinitions(text: string, language: string): Range[] {
  if (WITHOUT_DEFINITIONS.has(language)) return [];
  const isC = C_FAMILY.has(language);
  const names = isC
    ? findMacros(text)
    : Array.from(text.matchAll(BY_KEYWORD), ({ index, 0: all, 1: name }): Range => [
        index + all.length - name.length,
        index + all.length,
      ]);
  if (!isC && !BRACED.has(language)) return names;
  // Braces are few and fast to find, so find each one and read backwards to see what it opens.
  for (let brace = text.indexOf("{"); brace >= 0; brace = text.indexOf("{", brace + 1)) {
    let end = brace;
    while (end > 0 && text.charCodeAt(end - 1) <= 0x20) end--;
    const name = functionBefore(text, end, language === "c") ?? (isC ? typeBefore(text, end) : undefined);
    if (name) names.push(name);
  }
  return names;
}

function findMacros(text: string): Range[] {
  const names: Range[] = [];
  for (let at = text.indexOf("#"); at >= 0; at = text.indexOf("#", at + 1)) {
    MACRO.lastIndex = at;
    const name = MACRO.test(text) && nameEndingAt(text, MACRO.lastIndex);
    if (name) names.push(name);
  }
  return names;
}

function nameEndingAt(text: string, end: number): Range | undefined {
  let start = end;
  while (isNameUnit(text.charCodeAt(start - 1))) start--;
  return start < end ? [start, end] : undefined;
}

function isNameUnit(unit: number): boolean {
  const letter = unit | 0x20;
  return (letter >= 0x61 && letter <= 0x7a) || (unit >= 0x30 && unit <= 0x39) || unit === 0x5f || unit > 0x7f;
}

function typeBefore(text: string, end: number): Range | undefined {
  const name = nameEndingAt(text, end);
  return name && TYPE_KEYWORD.test(text.slice(Math.max(0, name[0] - 7), name[0])) ? name : undefined;
}

function functionBefore(text: string, end: number, onlyUnindented: boolean): Range | undefined {
  let at = end - 1;
  for (let unit; (unit = text.charCodeAt(at)) !== 0x29; at--) {
    if (at < 0 || end - at > MAX_RETURN_TYPE_LENGTH || ENDS_SIGNATURE.has(unit)) return undefined;
  }
  for (let depth = 0; ; at--) {
    if (at < 0 || end - at > MAX_PARAMETERS_LENGTH) return undefined;
    const unit = text.charCodeAt(at);
    if (unit === 0x29) depth++;
    else if (unit === 0x28 && --depth === 0) break;
  }
  const name = nameEndingAt(text, at);
  if (!name || CONTROL_WORD.test(text.slice(name[0], name[1]))) return undefined;
  // In C an indented `name(…) {` is a loop made by a macro.
  const lineStart = Math.max(0, at - MAX_PARAMETERS_LENGTH);
  const indent = text.charCodeAt(lineStart + text.slice(lineStart, at).lastIndexOf("\n") + 1);
  return onlyUnindented && indent <= 0x20 ? undefined : name;
}
