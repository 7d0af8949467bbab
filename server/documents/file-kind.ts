/** Where a file comes from. "authored": written by hand, in the project. */
export type FileKind = "authored" | "generated" | "minified" | "vendored";

const VENDORED_PATH =
  /(?:^|\/)(?:node_modules|bower_components|vendor|vendored|third[_-]?party|site-packages|Pods)\//i;
const GENERATED_PATH =
  /(?:^|\/)(?:dist|generated|__generated__)\/|(?:^|\/)(?:package-lock\.json|pnpm-lock\.yaml|go\.sum)$|\.(?:lock|pb\.(?:go|cc|h)|g\.(?:dart|cs)|designer\.cs)$|[._-]generated\.\w+$|_pb2\.py$/i;
const MINIFIED_PATH = /[.-]min\.(?:m?js|css)$|\.(?:[cm]?js|css)\.map$/i;
const MINIFIABLE_PATH = /\.(?:[cm]?js|css|json|svg)$/i;
// The marker must be in a comment, since prose may also mention generated code.
const GENERATED_MARK =
  /^[ \t]*(?:\/[/*]|[*;%]|#(?!#)|--|<!--).{0,120}?(?:@generated|do not (?:edit|modify)|auto-?generated|automatically generated|generated automatically|code generated|(?:自动|自動)生成.{0,12}(?:勿|不要|しないで))/im;

const HEAD_LENGTH = 1024;
const SAMPLE_LENGTH = 4096;
const MINIFIED_LINE_LENGTH = 500;
const TABLE_FILE_LENGTH = 100_000;

/** Only a text's head and middle are examined, so it does not have to be decoded in full. */
interface Sliceable {
  length: number;
  slice(start: number, end: number): string;
}

export function detectFileKind(path: string, text: Sliceable): FileKind {
  if (MINIFIED_PATH.test(path) || (MINIFIABLE_PATH.test(path) && hasOverlongLines(text))) return "minified";
  if (GENERATED_PATH.test(path) || hasGeneratedMark(text) || isMacroTable(text)) return "generated";
  return isVendoredPath(path) ? "vendored" : "authored";
}

/** Such a file may be generated or minified as well, and that is then its kind. */
export function isVendoredPath(path: string): boolean {
  return VENDORED_PATH.test(path);
}

function hasGeneratedMark(text: Sliceable): boolean {
  const head = text.slice(0, HEAD_LENGTH);
  // Most files have none of the marker's words, and testing for them is ten times faster than the full regex.
  return /generated|do not |生成/i.test(head) && GENERATED_MARK.test(head);
}

function middleLines(text: Sliceable): string[] {
  const from = Math.max(0, (text.length - SAMPLE_LENGTH) >> 1);
  return text.slice(from, from + SAMPLE_LENGTH).split("\n");
}

function hasOverlongLines(text: Sliceable): boolean {
  return Math.min(text.length, SAMPLE_LENGTH) / middleLines(text).length > MINIFIED_LINE_LENGTH;
}

/** Register maps and similar headers are generated, but have no marker. */
function isMacroTable(text: Sliceable): boolean {
  if (text.length < TABLE_FILE_LENGTH) return false;
  const lines = middleLines(text);
  return 2 * lines.filter((line) => line.startsWith("#define")).length > lines.length;
}
