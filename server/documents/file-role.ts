// What a file is for, as far as its path tells. Where it comes from is its kind: see file-kind.ts.
import { toInnerPath } from "./extraction/detection";
import { detectDocumentFormat } from "./extraction/formats";
import { detectLanguage } from "./languages";

function compileAlternatives(alternatives: RegExp[], ending: string): RegExp {
  return new RegExp(`(?:^|/)(?:${alternatives.map(({ source }) => source).join("|")})${ending}`);
}

// "test" must be a word of the name, unlike in contest or latest. An A/B test is a feature of the product.
const TEST_FOLDER = compileAlternatives(
  [
    /(?:[^/]*[-_.])?(?<!(?:^|[-_./])(?:ab|AB)[-_])(?:[Tt]ests?|TESTS?)/,
    /[a-z]\w*(?<!ab)Tests?|[A-Z]\w*Tests|[Tt]ests[-_][^/]+/,
    /[Tt]est[-_]?(?:[Dd]ata|[Ss]uites?|[Cc]ases|[Uu]tils?|[Ff]ixtures|[Ss]cripts|[Hh]elpers)/,
    /__(?:test\w*|mocks|snapshots|fixtures|benchmarks)__/,
    /(?:unit|self)tests?|e2e|cypress|fuzz|bench(?:es|marks?)|(?:单元|單元)?(?:测试|測試)|テスト/,
  ],
  "/",
);
const TEST_NAME = compileAlternatives(
  [
    /test[-_][^/]*|tests?\.\w+|conftest\.py/,
    /[^/]*(?:[-_.](?<!(?:^|[-_./])ab[-_])(?:tests?|unittest|test-d|bench)|\w(?<!AB|ab)(?:Tests?|TestCase))\.\w+/,
  ],
  "$",
);
/** Elsewhere a spec is a specification. */
const SPEC_PATH = /(?:(?:^|\/)spec\/.*|[._]spec|\.cy)\.(?:[cm]?[jt]sx?|rb|lua|cr|coffee)$/;
/** Under a folder of documentation, this one is about testing. */
const TESTING_FOLDER = /(?:^|\/)testing\//;

const PROSE_LANGUAGES = new Set("markdown restructuredtext asciidoc latex roff org typst texinfo".split(" "));
const PROSE_NAME = compileAlternatives(
  [
    /[^/]*\.(?:te?xt|TXT)/,
    /(?:[Rr]ead[Mm]e|[Cc]hange[Ll]og|Changes|[Ll]icen[cs]e)/,
    /(?:README|CHANGE(?:S|LOG)|LICEN[CS]E|COPYING|HISTORY|NEWS|NOTICE|AUTHORS|TODO|INSTALL)(?:[-_.][^/]*)?/,
  ],
  "$",
);
/** Text that programs read. */
const DATA_NAME = /(?:^|[-_/])(?:requirements|constraints|robots)(?:[-_./][^/]*)?\.txt$/;
const DOC_FOLDER = /(?:^|\/)(?:docs?|documentation|javadoc|apidocs?|文档|文檔)\//i;

function hasProseName(path: string): boolean {
  return PROSE_NAME.test(toInnerPath(path)) || detectDocumentFormat(path) !== undefined;
}

/** A test, a benchmark, or data for one. */
export function isTestPath(path: string): boolean {
  if (TEST_FOLDER.test(path) || SPEC_PATH.test(path)) return true;
  if (TESTING_FOLDER.test(path) && !DOC_FOLDER.test(path)) return true;
  return TEST_NAME.test(path) && !PROSE_LANGUAGES.has(detectLanguage(path)) && !detectDocumentFormat(path);
}

/** A file that is written to be read, and so has no code, comments or strings. */
export function isProsePath(path: string): boolean {
  const language = detectLanguage(path);
  // Any file whose language is not known is "plaintext", and may well be code.
  return language === "plaintext"
    ? hasProseName(path) && !DATA_NAME.test(path)
    : PROSE_LANGUAGES.has(language);
}

/** Prose about the project. Source code is none, wherever it lies, and nor is a test's plain text. */
export function isDocPath(path: string): boolean {
  const language = detectLanguage(path);
  if (language === "html") return DOC_FOLDER.test(path);
  if (language !== "plaintext") return PROSE_LANGUAGES.has(language);
  return (hasProseName(path) || DOC_FOLDER.test(path)) && !DATA_NAME.test(path) && !TEST_FOLDER.test(path);
}
