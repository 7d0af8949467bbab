import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Settings } from "../../shared/settings";
import { errorCode, type Log, errorMessage } from "../platform/errors";
import { relativePathIn } from "../platform/paths";
import { TaskQueue } from "../platform/task-queue";
import type { UserWord } from "../text/segmenter/segmenter";
import { resolveExisting } from "../workspace/disk";
import { ESCAPES_FOLDER, escapesFolder } from "../workspace/rules/confinement";
import { parseEntry, readDictionaryFile, unusedDictionary } from "./dictionary-file";

/**
 * One `stat` per folder at this interval costs next to nothing, needs none of the system's watches, and also follows
 * links, network disks and folders that are created later.
 */
const POLL_INTERVAL_MS = 500;

interface DictionariesOptions {
  log: Log;
  watch: boolean;
  /** Given all the words, whenever they change. */
  onWords: (words: UserWord[]) => void;
}

interface LoadedDictionary {
  stamp: string;
  words: UserWord[];
}

/** The user's words: those of the settings, and those of each folder's dictionary file as it changes. */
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
      // Taken before the read, so that a write during it shows at the next look.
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

  /** A dictionary that the user names outside the folders is their own, wherever it leads. */
  private escapesConfinement(location: string): boolean {
    const containingRoots = this.confinedRoots.filter((root) => relativePathIn(root, location) !== undefined);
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
