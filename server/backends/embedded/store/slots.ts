// A folder has a stored index for each set of rules that it is searched under, each in a slot of its own. With one
// index, a client would drop the files that it excludes, and the next would read them again.
import fs from "node:fs";
import { DEFAULT_SETTINGS, type FolderSettings } from "../../../../shared/settings";
import { formatManifest, IndexDirectory, type Manifest, parseManifest } from "./directory";
import { listSlotPaths } from "./location";

interface Slot {
  directory: IndexDirectory;
  manifest?: Manifest;
  lastUsed: number;
}

/** The settings that can change many of a folder's files, as a manifest records them. Undefined for the defaults. */
export function formatRules(settings: FolderSettings): string | undefined {
  const format = ({
    exclude,
    useIgnoreFiles,
    useGlobalIgnoreFiles,
    followSymlinks,
  }: FolderSettings): string =>
    JSON.stringify([[...new Set(exclude)].sort(), useIgnoreFiles, useGlobalIgnoreFiles, followSymlinks]);
  const rules = format(settings);
  return rules === format(DEFAULT_SETTINGS) ? undefined : rules;
}

/** The slot that has these rules, else an empty one, else the one that has been unused the longest. */
export function chooseSlot(home: string, root: string, settings: FolderSettings): string {
  const rules = formatRules(settings);
  const slots = readSlots(home, root);
  const byUse = sortByUse(slots);
  const chosen =
    byUse.find(({ manifest }) => manifest && manifest.rules === rules) ??
    slots.find(({ manifest }) => !manifest) ??
    byUse[byUse.length - 1];
  return chosen.directory.path;
}

/**
 * Takes an empty slot at once, or a client with other rules would choose it too during the first build. It is filled
 * from the one that was used last, so that only the files in which their rules differ have to be read. The caller must
 * hold the slot's lock.
 */
export async function seedSlot(
  target: IndexDirectory,
  home: string,
  { root, rules }: Omit<Manifest, "segments">,
): Promise<void> {
  if (target.readManifest() !== undefined || target.hasSegments()) return;
  const source = sortByUse(readSlots(home, root)).find(({ manifest }) => manifest?.segments.length);
  if (source?.manifest) await target.adopt(source.directory, { ...source.manifest, root, rules });
  else await target.writeManifest(formatManifest({ root, rules, segments: [] }));
}

function sortByUse(slots: Slot[]): Slot[] {
  return slots.toSorted((left, right) => right.lastUsed - left.lastUsed);
}

function readSlots(home: string, root: string): Slot[] {
  return listSlotPaths(home, root).map((path) => {
    const directory = new IndexDirectory(path);
    try {
      const text = fs.existsSync(path) ? directory.readManifest() : undefined;
      if (text !== undefined)
        return { directory, manifest: parseManifest(text), lastUsed: fs.statSync(path).mtimeMs };
    } catch {
      // A damaged or outdated index is rebuilt under whichever rules come first.
    }
    return { directory, lastUsed: 0 };
  });
}
