import { readFileSync, statSync } from "node:fs";
import ignore, { type Ignore, type Options } from "ignore";
import { pathToBytes, toFsPath } from "../../platform/paths";
import { compileIgnorePrefilter } from "./sieve";

const MAX_BYTES = 16 * 2 ** 20;

/** A sentence naming the rule that ignores a path; null if a rule takes it back in; undefined if none matches. */
type IgnoreMatch = string | null | undefined;

/** Git matches bytes, so that "?" is a third of a Han character. Rules and paths are held as one unit per byte. */
export function toByteString(text: string): string {
  return /^[ -~]*$/.test(text) ? text : bytesToUnits(pathToBytes(text));
}

/** Git ignores the case of ASCII alone, so other bytes become private-use characters, which have none. */
function bytesToUnits(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xe000 + byte.charCodeAt(0)));
}

/** One file in gitignore syntax. */
export class IgnoreFile {
  /** By the depth of the folder whose entries are judged. */
  private readonly rules: Ignore[];
  private readonly prefilter: RegExp;
  private readonly options: Options;

  /** `label` names the file to the user. */
  constructor(
    bytes: Buffer,
    private readonly label: string,
    ignoresCase: boolean,
  ) {
    const lines = bytesToUnits(toUtf8(bytes)).split(/\r?\n/);
    this.options = { ignorecase: ignoresCase, allowRelativePaths: true };
    this.rules = [ignore(this.options).add(lines.map((pattern, i) => ({ pattern, mark: String(i + 1) })))];
    this.prefilter = compileIgnorePrefilter(lines, ignoresCase);
  }

  /** Judges entries of one folder. `prefix` leads there from this file's folder: "" or "a/b/", as bytes. */
  createMatcher(prefix: string): (entry: string) => IgnoreMatch {
    // The library remembers every path that it is asked, so each folder gets a copy that is soon dropped.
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
   * The library also applies its rules to a path's parents. Those were let in already, perhaps by another
   * file's rule or by being the workspace folder, so they are taken back in here.
   */
  private rulesAt(depth: number): Ignore {
    return (this.rules[depth] ??= ignore(this.options)
      .add(this.rulesAt(depth - 1))
      .add(`!/${"*/".repeat(depth)}`));
  }
}

/** Undefined for what is missing, unreadable or no regular file: opening a FIFO would block for ever. */
export function readSmallFile(absolutePath: string): Buffer | undefined {
  try {
    const location = toFsPath(absolutePath);
    const stats = statSync(location, { throwIfNoEntry: false });
    return stats?.isFile() && stats.size <= MAX_BYTES ? readFileSync(location) : undefined;
  } catch {
    return undefined;
  }
}

/** Notepad writes a byte-order mark, and PowerShell's ">" writes UTF-16. */
function toUtf8(bytes: Buffer): Buffer {
  const start = bytes.toString("hex", 0, 3);
  if (start === "efbbbf") return bytes.subarray(3);
  const encoding = start.startsWith("fffe") ? "utf-16le" : start.startsWith("feff") ? "utf-16be" : undefined;
  return encoding ? Buffer.from(new TextDecoder(encoding).decode(bytes)) : bytes;
}
