import picomatch from "picomatch";
import type { FolderSettings } from "../../../shared/settings";
import { InputError } from "../../platform/errors";
import type { DecodeHints } from "./decode";
import { toEncodingId, isLegacy } from "./names";

const MAX_FOLDERS = 4096;
const MAX_NEIGHBOURS = 3;

interface Rule {
  matches: (path: string) => boolean;
  encoding: string;
}

/** Hints for a file's encoding, from the settings and from the files read so far. Paths are relative, with "/". */
export class EncodingHints {
  private readonly rules: Rule[];
  private readonly preferred: string | undefined;
  /** The legacy encodings found in or below each folder. The folders and each list are in order of last use. */
  private readonly found = new Map<string, readonly string[]>();

  constructor(settings: Pick<FolderSettings, "encodings" | "preferredEncoding">) {
    this.rules = Object.entries(settings.encodings).map(([glob, name]) => toRule(glob, name));
    // This is the editor's setting and only a hint, so an unknown name is not an error.
    this.preferred = toEncodingId(settings.preferredEncoding);
  }

  for(path: string): DecodeHints {
    const forced = this.findForcedEncoding(path);
    return forced ? { forced } : { preferred: this.preferred, neighbours: this.findNeighbourEncodings(path) };
  }

  /** The setting that decided a file's encoding, or might have. When it changes, the file must be read again. */
  describeSetting(path: string, encoding: string): string | undefined {
    const hasPreference = this.preferred !== undefined && !encoding.startsWith("utf");
    return this.findForcedEncoding(path) ?? (hasPreference ? `prefer ${this.preferred}` : undefined);
  }

  /** The legacy encoding, if any, that the settings give a file whose own bytes tell nothing. */
  findLegacyDefault(path: string): string | undefined {
    const encoding = this.findForcedEncoding(path) ?? this.preferred;
    return encoding !== undefined && isLegacy(encoding) ? encoding : undefined;
  }

  record(path: string, { encoding, doubtful }: { encoding: string; doubtful: boolean }): void {
    // An encoding forced by a glob is no evidence about neighbouring files.
    if (doubtful || !isLegacy(encoding) || this.findForcedEncoding(path)) return;
    for (const folder of foldersAbove(path)) {
      const others = (this.found.get(folder) ?? []).filter((other) => other !== encoding);
      this.found.delete(folder);
      this.found.set(folder, [...others, encoding].slice(-MAX_NEIGHBOURS));
    }
    for (const oldest of this.found.keys()) {
      if (this.found.size <= MAX_FOLDERS) break;
      this.found.delete(oldest);
    }
  }

  private findForcedEncoding(path: string): string | undefined {
    return this.rules.find((rule) => rule.matches(path))?.encoding;
  }

  private findNeighbourEncodings(path: string): readonly string[] | undefined {
    if (this.found.size === 0) return undefined;
    for (const folder of foldersAbove(path)) {
      const encodings = this.found.get(folder);
      if (encodings) return encodings;
    }
    return undefined;
  }
}

function toRule(glob: string, name: string): Rule {
  const encoding = toEncodingId(name);
  if (!encoding) throw new InputError(`xun.encodings: unknown encoding "${name}" for "${glob}"`);
  if (glob === "") throw new InputError(`xun.encodings: the glob for "${name}" is empty`);
  const folderless = glob.replace(/\/$/, "");
  const rooted = folderless.includes("/") ? folderless.replace(/^\.?\//, "") : `**/${folderless}`;
  // As in an ignore file, a glob that names a folder covers what is in it.
  return { matches: picomatch([rooted, `${rooted}/**`], { dot: true }), encoding };
}

/** Nearest first, ending with the root, "". */
function* foldersAbove(path: string): Generator<string> {
  for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1))
    yield path.slice(0, end);
  yield "";
}
