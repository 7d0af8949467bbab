// Asks Universal Ctags for a folder's main language, and for the definitions in that language.
import { isVendored } from "./file-roles.mjs";
import { readOutput } from "./programs.mjs";

const CTAGS = { command: "ctags", title: "Universal Ctags" };

/** Each language's parser has its own words for these. */
const KINDS = {
  type: "alias annotation class enum interface protocol record struct talias trait type typealias typedef union",
  function: "func function generator method procedure singletonMethod subprogram subroutine",
  value: "const constant macro var variable",
};
const KIND_BY_WORD = new Map(
  Object.entries(KINDS).flatMap(([kind, words]) => words.split(" ").map((word) => [word, kind])),
);
/** Tags that repeat a name from elsewhere: imports, package clauses, `impl` blocks and embedded fields. */
const MENTIONS = new Set("anonMember implementation module namespace package packageName unknown".split(" "));
const FUNCTION_SCOPES = new Set(["function", "member", "method"]);
/** They share the ending `.h`, which ctags takes for C++. */
const HEADER_LANGUAGES = new Set(["C", "C++", "ObjectiveC"]);

export function checkCtags() {
  const version = readOutput(CTAGS, ["--version"]).toString();
  if (!version.startsWith(CTAGS.title) || !version.includes("+json"))
    throw new Error(`Measuring a repository needs ${CTAGS.title} with JSON output, and "ctags" is another.`);
}

/** Returns the lines that ctags prints. "./" keeps it from taking a file's name for an option. */
function runCtags(root, files, args) {
  const input = files.map((file) => `./${file}\n`).join("");
  const output = readOutput(CTAGS, ["--options=NONE", ...args, "-L", "-"], { cwd: root, input });
  return output.toString().split(/\r?\n/).filter(Boolean);
}

function readTags(root, files, language) {
  const args = [
    "--output-format=json",
    "--fields=+n",
    "--sort=no",
    `--language-force=${language}`,
    "-o",
    "-",
  ];
  return runCtags(root, files, args).map((line) => JSON.parse(line));
}

/** Undefined for what nobody looks up across files: fields, enumerators and locals. */
function classify({ kind: word, scopeKind, pattern }, language) {
  if (word === "method" || (word === "member" && language === "Python")) return "function";
  if (FUNCTION_SCOPES.has(scopeKind)) return undefined;
  const kind = KIND_BY_WORD.get(word);
  // Not every parser gives a local its scope. Go indents the globals in a `const (…)` block.
  const isIndented = typeof pattern === "string" && /^\s/.test(pattern.slice("/^".length));
  return kind === "value" && isIndented && language !== "Go" ? undefined : kind;
}

function readDefinitions(root, files, language) {
  return readTags(root, files, language)
    .filter(({ kind, name }) => name !== undefined && !MENTIONS.has(kind))
    .map((tag) => ({
      name: tag.name,
      file: tag.path.replace(/^\.\//, ""),
      line: tag.line - 1,
      kind: classify(tag, language),
    }));
}

function groupByLanguage(root, files) {
  const groups = new Map();
  for (const line of runCtags(root, files, ["--print-language"])) {
    const [, file, language] = /^\.\/(.*): (\S+)$/s.exec(line) ?? [];
    if (language === undefined || language === "NONE") continue;
    if (!groups.has(language)) groups.set(language, []);
    groups.get(language).push(file);
  }
  return groups;
}

/**
 * The main language is the one in which the most of the project's own files define a function, which rules out data
 * and prose. Returns it with its `sources` and their `definitions`, each `{ name, file, line, kind }` with lines from
 * 0; or undefined if there is no code.
 */
export function findMainLanguage(root, files) {
  const headers = files.filter((file) => file.endsWith(".h"));
  const others = files.filter((file) => !file.endsWith(".h"));
  const groups = groupByLanguage(root, others);
  if (headers.length > 0 && !groups.has("C++")) groups.set("C++", []);
  let best;
  for (const [language, own] of [...groups].sort((left, right) => right[1].length - left[1].length)) {
    const sources = HEADER_LANGUAGES.has(language) ? [...own, ...headers] : own;
    if (best && sources.length <= best.size) continue;
    const definitions = readDefinitions(root, sources, language);
    const functions = definitions.filter(({ kind, file }) => kind === "function" && !isVendored(file));
    const { size } = new Set(functions.map(({ file }) => file));
    if (size > (best?.size ?? 0)) best = { size, main: { language, sources, definitions } };
  }
  return best?.main;
}
