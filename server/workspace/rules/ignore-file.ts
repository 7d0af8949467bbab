import { readFileSync, statSync } from "node:fs";
import { crc32 } from "node:zlib";
import ignore, { type Ignore, type Options } from "ignore";
import { isBusy, retryWhileHeldSync } from "../../platform/held-files";
import { pathToBytes, toFsPath } from "../../platform/paths";
import { isTransient } from "../disk";

const MAX_BYTES = 16 * 2 ** 20;
/** The event for a save comes while the editor may still hold the file. Without its rules, all that they ignore is read. */
const HELD_TIMEOUT_MS = 150;
/** An escape, a simple bracket expression, any other bracket with the rest of the line, or a wildcard. */
const NOT_LITERAL = /\\.?|\[[\w-]+\]|\[.*|[*?]/s;
/** V8 refuses an expression that is too large. */
const MAX_SOURCE_LENGTH = 30_000;

/**
 * A sentence naming the rule that ignores a path; null if a "!" rule re-includes it; undefined if no rule
 * matches.
 */
type IgnoreMatch = string | null | undefined;

/** Converts to one UTF-16 unit per byte. Git matches bytes, so "?" matches a third of a Han character. */
export function toByteString(text: string): string {
  return /^[ -~]*$/.test(text) ? text : bytesToUnits(pathToBytes(text));
}

/** Git ignores case only in ASCII, so other bytes are mapped to private-use characters, which have no case. */
function bytesToUnits(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xe000 + byte.charCodeAt(0)));
}

/** One file in gitignore syntax. */
export class IgnoreFile {
  readonly hasNegation: boolean;
  readonly digest: string;
  private readonly lines: string[];
  /** Indexed by the depth of the folder whose entries are matched; see `rulesAt`. */
  private readonly rules: Ignore[] = [];
  private readonly prefilter: RegExp;
  private readonly options: Options;

  /** `label` is the file's name in explanations. */
  constructor(
    bytes: Buffer,
    private readonly label: string,
    ignoresCase: boolean,
  ) {
    this.digest = `${label} ${String(ignoresCase)} ${crc32(bytes)}`;
    this.lines = bytesToUnits(toUtf8(bytes)).split(/\r?\n/);
    this.hasNegation = this.lines.some((line) => line.startsWith("!"));
    this.options = { ignorecase: ignoresCase, allowRelativePaths: true };
    this.prefilter = compileIgnorePrefilter(this.lines, ignoresCase);
  }

  /**
   * Matches the entries of one folder. `prefix` is its path from this file's folder, "" or "a/b/", as a byte
   * string.
   */
  createMatcher(prefix: string): (entry: string) => IgnoreMatch {
    // The library caches every path that it tests, so each folder gets a short-lived copy of the rules.
    let rules: Ignore | undefined;
    return (entry) => {
      if (!this.prefilter.test(`/${prefix}${entry}`)) return undefined;
      rules ??= ignore(this.options).add(this.rulesAt(prefix.split("/").length - 1));
      const { rule, unignored } = rules.test(prefix + entry);
      if (!rule) return unignored ? null : undefined;
      // Latin-1 keeps each unit's low byte.
      const pattern = Buffer.from(rule.pattern, "latin1").toString();
      return `Ignored by "${pattern}" in ${this.label}, line ${rule.mark ?? ""}.`;
    };
  }

  /**
   * The library also applies its rules to a path's parents. Those are included already, perhaps by another
   * file's rule or as the workspace folder, so a "!" rule for each level re-includes them.
   */
  private rulesAt(depth: number): Ignore {
    return (this.rules[depth] ??= ignore(this.options).add(
      depth === 0
        ? this.lines.map((pattern, i) => ({ pattern, mark: String(i + 1) }))
        : [this.rulesAt(depth - 1), `!/${"*/".repeat(depth)}`],
    ));
  }
}

/** Notepad writes a byte-order mark, and PowerShell's ">" writes UTF-16. */
function toUtf8(bytes: Buffer): Buffer {
  const start = bytes.toString("hex", 0, 3);
  if (start === "efbbbf") return bytes.subarray(3);
  const encoding = start.startsWith("fffe") ? "utf-16le" : start.startsWith("feff") ? "utf-16be" : undefined;
  return encoding ? Buffer.from(new TextDecoder(encoding).decode(bytes)) : bytes;
}

/**
 * A regex that matches "/" + path whenever one of these gitignore lines may match the path. Most paths match
 * no rule, and one test rules them out far more cheaply than a test for each rule.
 */
export function compileIgnorePrefilter(lines: readonly string[], ignoresCase = false): RegExp {
  const rules = lines.filter((line) => /^[^#]/.test(line));
  // Such is the info/exclude that git puts in every repository.
  if (rules.length === 0) return /^(?!)/;
  const source = rules.map(toRequiredLiteral).join("|");
  return new RegExp(source.length <= MAX_SOURCE_LENGTH ? source : "", ignoresCase ? "i" : "");
}

/**
 * A literal that every path matching the line must contain, as regex source. A whole last name beats a longer literal,
 * which may name a folder that holds most files: "src/main" in a rule for the "target" folders beneath it.
 */
function toRequiredLiteral(line: string): string {
  const pieces = line.replace(/^!?\/?|\/?[ \r]*$/g, "").split(NOT_LITERAL);
  // A rule matches from the start of a name to the end of the path.
  pieces[0] = `/${pieces[0]}`;
  const longest = pieces.reduce((best, piece, i) => (piece.length >= pieces[best].length ? i : best), 0);
  const last = pieces.length - 1;
  const chosen = pieces[last].includes("/") && pieces[last].length > 1 ? last : longest;
  const escaped = pieces[chosen].replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return chosen === last ? `${escaped}/?$` : escaped;
}

/**
 * Undefined if the file is missing, unreadable, too large or not regular: opening a FIFO would block forever.
 * `onUnread` is called if a later read may succeed.
 */
export function readSmallFile(
  absolutePath: string,
  onUnread: (absolutePath: string) => void,
): Buffer | undefined {
  try {
    const location = toFsPath(absolutePath);
    const stats = statSync(location, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > MAX_BYTES) return undefined;
    return retryWhileHeldSync(HELD_TIMEOUT_MS, () => readFileSync(location), isBusy);
  } catch (error) {
    if (isTransient(error)) onUnread(absolutePath);
    return undefined;
  }
}
