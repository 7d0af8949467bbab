// What a file is for, as far as its path tells. Where it comes from is its kind: see file-kind.ts.
import { detectLanguage } from "./languages";

const TEST_FOLDER =
  /(?:^|\/)(?:(?:[^/]+[-_.])?(?:[Tt]ests?|TESTS?)|[a-z]\w*(?:Tests?)|[A-Z]\w*Tests|__(?:tests?|mocks|snapshots|fixtures|benchmarks)__|spec|e2e|cypress|test[-_]?(?:data|suite|cases|utils)|(?:unit|self)tests?|bench(?:es|marks?)|测试|測試)\//;
const TEST_NAME =
  /(?:^|\/)(?:test[-_][^/]*|tests?\.\w+|conftest\.py|[^/]*(?:[-_.](?:tests?|unittest|test-d)|[_.](?:spec|bench|cy)|[a-z\d](?:Tests?|TestCase))\.\w+)$/;
const DOC_LANGUAGES = new Set("markdown restructuredtext asciidoc latex roff org typst texinfo".split(" "));
const DOC_FOLDER = /(?:^|\/)(?:docs?|documentation|javadoc|apidocs?|man|文档|文檔)\//i;
const DOC_NAME =
  /(?:^|\/)(?:read_?me|change(?:s|log)|history|news|licen[cs]e|copying|notice|authors|todo)[^/]*$/i;
/** These may as well be data, or a page of the product. */
const AMBIGUOUS_LANGUAGES = new Set(["plaintext", "html"]);

/** A test, a benchmark, or data for one. */
export function isTestPath(path: string): boolean {
  return TEST_FOLDER.test(path) || TEST_NAME.test(path);
}

/** A file that is written to be read, and so has no code, comments or strings. */
export function isProsePath(path: string): boolean {
  const language = detectLanguage(path);
  if (language !== "plaintext") return DOC_LANGUAGES.has(language);
  // Any file whose language is not known is "plaintext", and may well be code.
  return /\.te?xt$/i.test(path) || DOC_NAME.test(path);
}

/** Prose about the project. Source code is none, wherever it lies. */
export function isDocPath(path: string): boolean {
  const language = detectLanguage(path);
  if (DOC_LANGUAGES.has(language)) return true;
  return AMBIGUOUS_LANGUAGES.has(language) && (DOC_FOLDER.test(path) || DOC_NAME.test(path));
}
