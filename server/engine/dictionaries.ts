import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Settings } from "../../shared/settings";
import { Document } from "../documents/document";
import { loadDocument } from "../documents/loader";
import { errorCode, type Log, errorMessage } from "../platform/errors";
import { toRelativePath } from "../platform/paths";
import { TaskQueue } from "../platform/task-queue";
import type { UserWord } from "../text/segmenter/segmenter";
import { ESCAPES_FOLDER, escapesFolder, resolveExisting } from "../workspace/disk";

/**
 * Polling with one `stat` per folder costs almost nothing, uses none of the system's file watches, and also works for
 * links, network disks and folders that are created later.
 */
const POLL_INTERVAL_MS = 500;

const MAX_BYTES = 32 * 1024 * 1024;
const MAX_LINES_NAMED = 10;
/** A word, then optionally its frequency, then optionally its part of speech. */
const ENTRY = /^(\S+)(?:\s+(\d+))?(?:\s+[A-Za-z]\w*)?$/;

interface DictionariesOptions {
  log: Log;
  watch: boolean;
  /** Called with the full word list whenever it changes. */
  onWords: (words: UserWord[]) => void;
}

interface LoadedDictionary {
  stamp: string;
  words: UserWord[];
}

/** The user's words for the segmenter, from the settings and from each folder's dictionary file, kept up to date. */
export class Dictionaries {
  private files = new Map<string, LoadedDictionary | undefined>();
  private confinedRoots: string[] = [];
  private entries: string[] = [];
  private announced: UserWord[] = [];
  private readonly reads = new TaskQueue();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly options: DictionariesOptions) {}

  /** `roots` are paths. Wait for `loaded` before relying on the words. */
  configure(
    roots: string[],
    settings: Pick<Settings, "userWords" | "dictionaryFile" | "confineLinks">,
  ): void {
    const { dictionaryFile, userWords } = settings;
    this.confinedRoots = settings.confineLinks ? roots : [];
    const locations = dictionaryFile === "" ? [] : roots.map((root) => path.resolve(root, dictionaryFile));
    this.files = new Map(locations.map((location) => [location, this.files.get(location)]));
    const entries = userWords.map((entry) => entry.trim()).filter((entry) => entry !== "");
    const bad = entries.filter((entry) => !parseEntry(entry));
    if (bad.length > 0 && !isDeepStrictEqual(entries, this.entries)) {
      const named = bad.map((entry) => JSON.stringify(entry)).join(", ");
      this.options.log("warning", `xun.userWords is used without ${named}: a word has no spaces.`);
    }
    this.entries = entries;
    void this.reads.run(async () => {
      await this.readChanged();
      this.announce();
    });

    this.close();
    if (!this.options.watch || locations.length === 0) return;
    const poll = async (): Promise<void> => {
      if (await this.readChanged()) this.announce();
    };
    this.timer = setInterval(() => void this.reads.run(poll), POLL_INTERVAL_MS).unref();
  }

  /** Resolves once the words of the last `configure` have been announced. */
  loaded(): Promise<void> {
    return this.reads.run(() => undefined);
  }

  close(): void {
    clearInterval(this.timer);
  }

  private async readChanged(): Promise<boolean> {
    const { files } = this;
    let changed = false;
    for (const [location, loaded] of files) {
      // The stamp is taken before the read, so that the next poll detects a write made during it.
      const stamp = this.escapesConfinement(location) ? ESCAPES_FOLDER : readStamp(location);
      if (stamp === loaded?.stamp) continue;
      const { words, problems } =
        stamp === ESCAPES_FOLDER
          ? unusedDictionary(location, ESCAPES_FOLDER)
          : await readDictionaryFile(location).catch((error: unknown) =>
              unusedDictionary(location, errorMessage(error)),
            );
      for (const problem of problems) this.options.log("warning", problem);
      // `configure` may have replaced the map meanwhile; its own read then follows this one.
      files.set(location, { stamp, words });
      changed = true;
    }
    return changed;
  }

  /** A dictionary configured outside the folders is the user's own choice, so its links are not confined. */
  private escapesConfinement(location: string): boolean {
    const containingRoots = this.confinedRoots.filter((root) => toRelativePath(root, location) !== undefined);
    return (
      containingRoots.length > 0 &&
      this.confinedRoots.every((root) => escapesFolder(resolveExisting(root), location))
    );
  }

  private announce(): void {
    const fromFiles = [...this.files.values()].flatMap((loaded) => loaded?.words ?? []);
    const words = fromFiles.concat(this.entries.flatMap((entry) => parseEntry(entry) ?? []));
    if (isDeepStrictEqual(words, this.announced)) return;
    this.announced = words;
    this.options.onWords(words);
  }
}

function readStamp(location: string): string {
  try {
    const stats = fs.statSync(location, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "absent";
  } catch (error) {
    return errorCode(error) ?? "unreadable";
  }
}

interface DictionaryFile {
  words: UserWord[];
  /** Warnings to show to the user. */
  problems: string[];
}

/** Reads a dictionary in jieba's format. A file that does not exist has no words and no problems. */
async function readDictionaryFile(location: string): Promise<DictionaryFile> {
  const hints = { neighbours: ["gbk"] };
  const loaded = await loadDocument({ kind: "file", path: location, location, maxBytes: MAX_BYTES, hints });
  if (!(loaded instanceof Document))
    return loaded.isMissing ? { words: [], problems: [] } : unusedDictionary(location, loaded.reason);

  const words: UserWord[] = [];
  const badLines: number[] = [];
  loaded.text.split(/\r\n?|\n/).forEach((untrimmed, index) => {
    const line = untrimmed.trim();
    if (line === "" || line.startsWith("#")) return;
    const word = parseEntry(line);
    if (word) words.push(word);
    else badLines.push(index + 1);
  });
  return { words, problems: badLines.length > 0 ? [describeBadLines(location, badLines)] : [] };
}

function unusedDictionary(location: string, reason: string): DictionaryFile {
  return { words: [], problems: [`The dictionary ${location} is not used: ${reason}.`] };
}

/** Returns undefined if the line is not a valid entry. */
function parseEntry(line: string): UserWord | undefined {
  const [, word, frequency] = ENTRY.exec(line) ?? [];
  if (!word || word.includes("\ufffd")) return undefined;
  return Number(frequency) > 0 ? { word, frequency: Number(frequency) } : { word };
}

function describeBadLines(location: string, lines: number[]): string {
  const named = lines.slice(0, MAX_LINES_NAMED).map((line) => `line ${line}`);
  if (lines.length > named.length) named.push(`and ${lines.length - named.length} more`);
  return `The dictionary ${location} is used without ${named.join(", ")}: a line must be "word [frequency] [tag]".`;
}
