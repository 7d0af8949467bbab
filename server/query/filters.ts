// Every filter, declared once: how its value is parsed, tested, described and completed. The syntax, both backends,
// verification and completion all follow from FILTERS.
import type { FacetName } from "../../shared/search";
import { type FileKind, isVendoredPath } from "../documents/file-kind";
import { isDocPath, isTestPath } from "../documents/file-role";
import {
  detectLanguage,
  findLanguageByName,
  isLanguageNamePrefix,
  LANGUAGE_IDS,
} from "../documents/languages";
import { InputError } from "../platform/errors";
import { fold } from "../text/fold";
import { compileGlob, isGlob, type PathTest } from "./globs";
import { describeRange, type Interval, parseRange, SIZE_SCALE, timeScale } from "./ranges";
import { interpretGlob } from "./typed-globs";

/** What an index lists of a file. */
export interface FileMetadata {
  /** Relative to its folder, with "/". */
  path: string;
  /** That folder on disk. A cluster's file has none. */
  root?: string;
  repo: string;
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
}

/** What filters can ask about a file. */
export interface FilteredFile extends FileMetadata {
  kind: FileKind;
}

interface FilterDeclaration<Value> {
  /** The values that `field:text` stands for; a file must pass one. None while it is half typed. Throws InputError. */
  parse(text: string, now: number): Value[];
  compile(value: Value): (file: FilteredFile) => boolean;
  /** Follows the field's name where a query is explained. */
  describe(value: Value): string;
  /** The value may be `[a TO b]`, spaces and all. */
  isRange?: true;
  /** Completion offers this facet's values in the workspace, and then `examples`. */
  facet?: FacetName;
  examples?: readonly string[];
}

/** Text anywhere in the path or name, or a glob where `isGlob`. Case and normalisation do not matter. */
interface PathPattern {
  pattern: string;
  isGlob: boolean;
  /** Only files of this workspace folder pass, and the pattern is a glob alone. */
  root?: string;
}

/** In lower case. */
interface Keyword {
  value: string;
}

/** The values of `is:`. A file may be several of these. */
const FILE_CLASSES = {
  test: { test: ({ path }) => isTestPath(path), description: "a test" },
  doc: { test: ({ path }) => isDocPath(path), description: "documentation" },
  generated: { test: ({ kind }) => kind === "generated" || kind === "minified", description: "generated" },
  vendored: { test: ({ path }) => isVendoredPath(path), description: "vendored" },
} satisfies Record<string, { test: (file: FilteredFile) => boolean; description: string }>;

type FileClass = keyof typeof FILE_CLASSES;
export const FILE_CLASS_NAMES = Object.keys(FILE_CLASSES) as FileClass[];

const declareFilter = <Value>(declaration: FilterDeclaration<Value>): FilterDeclaration<Value> => declaration;

const FILTERS = {
  path: declareFilter<PathPattern>({
    parse: (text) => [parsePattern(text, interpretGlob)],
    compile({ pattern, isGlob, root }) {
      const test = root === undefined ? compilePattern(pattern, isGlob) : compileGlob(pattern, true);
      return (file) => (root === undefined || file.root === root) && test(file.path);
    },
    describe: describePattern,
    facet: "folder",
  }),
  name: declareFilter<PathPattern>({
    parse: (text) => [parsePattern(text, (glob) => [glob])],
    compile({ pattern, isGlob }) {
      const test = compilePattern(pattern, isGlob);
      return ({ path }) => test(path.slice(path.lastIndexOf("/") + 1));
    },
    describe: describePattern,
  }),
  ext: declareFilter<Keyword>({
    parse: (text) => parseList(text, (item) => item.replace(/^\*?[.。]?/, "").toLowerCase()),
    compile({ value }) {
      const ending = `.${value}`;
      return ({ path }) => path.slice(-ending.length).toLowerCase() === ending;
    },
    describe: describeKeyword,
  }),
  lang: declareFilter<Keyword>({
    parse: (text) => parseList(text, parseLanguage),
    compile:
      ({ value }) =>
      ({ path }) =>
        detectLanguage(path) === value,
    describe: describeKeyword,
    facet: "language",
    examples: LANGUAGE_IDS,
  }),
  repo: declareFilter<Keyword>({
    parse: (text) => [{ value: text.replace(/\\([\\"])/g, "$1").toLowerCase() }],
    compile:
      ({ value }) =>
      ({ repo }) =>
        repo.toLowerCase() === value,
    describe: describeKeyword,
    facet: "repo",
  }),
  is: declareFilter<{ value: FileClass }>({
    parse(text) {
      const items = new Set(text.toLowerCase().split(/[,，|]/));
      const known = FILE_CLASS_NAMES.filter((name) => items.has(name));
      return known.length === items.size ? known.map((value) => ({ value })) : [];
    },
    compile: ({ value }) => FILE_CLASSES[value].test,
    describe: ({ value }) => FILE_CLASSES[value].description,
    examples: FILE_CLASS_NAMES,
  }),
  size: declareFilter<Interval>({
    parse: (text) => [parseRange("size", text, SIZE_SCALE) ?? []].flat(),
    compile:
      ({ min, max }) =>
      ({ size }) =>
        size >= min && size <= max,
    describe: (range) => describeRange(range, SIZE_SCALE),
    isRange: true,
    examples: ["<1kb", "<10kb", ">10kb", ">100kb", ">1mb"],
  }),
  modified: declareFilter<Interval>({
    parse: (text, now) => [parseRange("modified", text, timeScale(now)) ?? []].flat(),
    compile:
      ({ min, max }) =>
      ({ modified }) =>
        Math.floor(modified) >= min && Math.floor(modified) <= max,
    describe: (range) => describeRange(range, timeScale(Date.now())),
    isRange: true,
    examples: ["today", "yesterday", "<7d", "<30d", ">1y"],
  }),
};

export type FilterField = keyof typeof FILTERS;
export const FILTER_FIELDS = Object.keys(FILTERS) as FilterField[];

/** A field with one parsed value. It is plain data, so that a backend can translate it. */
export type Filter = {
  [Field in FilterField]: { field: Field } & ReturnType<(typeof FILTERS)[Field]["parse"]>[number];
}[FilterField];

export function isFilterField(field: string | undefined): field is FilterField {
  return field !== undefined && Object.hasOwn(FILTERS, field);
}

export function getFilterDeclaration(field: FilterField): FilterDeclaration<object> {
  return FILTERS[field];
}

export function parseFilters(field: FilterField, text: string, now: number): Filter[] {
  return FILTERS[field].parse(text, now).map((value) => ({ field, ...value }) as Filter);
}

export function compileFilter(filter: Filter): (file: FilteredFile) => boolean {
  return getFilterDeclaration(filter.field).compile(filter);
}

export function describeFilter(filter: Filter): string {
  return `${filter.field} ${getFilterDeclaration(filter.field).describe(filter)}`;
}

/** `interpret` gives the plain globs that a glob stands for. */
function parsePattern(text: string, interpret: (glob: string) => string[]): PathPattern {
  const parsed = { pattern: text.replaceAll('\\"', '"'), isGlob: isGlob(text) };
  // A glob that cannot be used is refused here, whichever backend would have compiled it.
  if (parsed.isGlob) for (const glob of interpret(parsed.pattern)) compileGlob(glob, false);
  return parsed;
}

function parseList(list: string, parseItem: (item: string) => string): Keyword[] {
  return list
    .replace(/^(?:\*?\.)?\{|\}$/g, "")
    .split(/[,，|]/)
    .map((item) => ({ value: parseItem(item.trim()) }))
    .filter(({ value }) => value !== "");
}

/** A language's id; empty for the start of a language's name. */
function parseLanguage(name: string): string {
  const id = findLanguageByName(name);
  if (id !== undefined || isLanguageNamePrefix(name)) return id ?? "";
  throw new InputError(
    `lang:${name} is not a language that Xun knows. Filter by ext: instead, or put it in quotes to search for it.`,
  );
}

function describePattern({ pattern, isGlob, root }: PathPattern): string {
  const where = root === undefined ? "" : ` in ${JSON.stringify(root)}`;
  return `${isGlob ? "matches" : "contains"} ${JSON.stringify(pattern)}${where}`;
}

function describeKeyword({ value }: Keyword): string {
  return `is ${JSON.stringify(value)}`;
}

function compilePattern(pattern: string, isGlob: boolean): PathTest {
  if (!isGlob) return compileText(pattern);
  const matchesGlob = compileGlob(pattern, true);
  if (pattern.includes("*")) return matchesGlob;
  // Brackets may be a file's own, as in pages/[id].tsx.
  const holdsText = compileText(pattern);
  return (path) => matchesGlob(path) || holdsText(path);
}

/** A leading slash stands for the start of any folder or file name, and "./" for the start of the path. */
function compileText(pattern: string): PathTest {
  const text = fold(pattern).replaceAll("\\", "/");
  const isAnchored = text.startsWith("./");
  const start = isAnchored ? "^" : text.startsWith("/") ? "(?:^|/)" : "";
  const rest = text.replace(/^\.?\//, "").replace(/[$()*+.?[\]^{|}]/g, "\\$&");
  // A regular expression ignores case without making a copy of each path; only the rare others are folded.
  const found = new RegExp(start + rest.replaceAll("/", String.raw`[/\\]`), "i");
  return (path) => found.test(path) || (/[\x80-\uffff]/.test(path) && found.test(fold(path)));
}
