// How often each file has been opened from results. The counts are kept in the workspace state, which is not synced.

import type { Memento } from "vscode";
import type { WorkingSet } from "../../shared/search";
import { isSameUri } from "../workbench/uri";

const STORAGE_KEY = "chosen";
const MAX_FILES = 200;
const HALF_LIFE_MS = 14 * 24 * 60 * 60 * 1000;
/** A file that was chosen once is forgotten after two half-lives. */
const MIN_COUNT = 0.25;
/** Opening several lines of one file, or one line by a double click, is one choice. */
const SAME_CHOICE_MS = 60_000;

interface Choice {
  uri: string;
  /** As it was at `time`, when the file was last chosen. */
  count: number;
  time: number;
}

export class ChoiceCounts {
  constructor(private readonly memento: Memento) {}

  list(now = Date.now()): NonNullable<WorkingSet["chosen"]> {
    return this.read(now).map((choice) => ({ uri: choice.uri, count: fade(choice, now) }));
  }

  add(uri: string, now = Date.now()): void {
    const choices = this.read(now);
    const earlier = choices.find((choice) => isSameUri(choice.uri, uri));
    if (earlier && Math.abs(now - earlier.time) < SAME_CHOICE_MS) return;
    // The new choice is always kept. Otherwise no file could enter a full list of favourites.
    const others = choices
      .filter((choice) => choice !== earlier)
      .sort((a, b) => fade(b, now) - fade(a, now))
      .slice(0, MAX_FILES - 1);
    const count = 1 + (earlier ? fade(earlier, now) : 0);
    void this.memento.update(STORAGE_KEY, [{ uri, count, time: now }, ...others]);
  }

  clear(): void {
    void this.memento.update(STORAGE_KEY, undefined);
  }

  private read(now: number): Choice[] {
    return this.memento.get<Choice[]>(STORAGE_KEY, []).filter((choice) => fade(choice, now) >= MIN_COUNT);
  }
}

/** A clock that has been set back does not raise a count. */
function fade({ count, time }: Choice, now: number): number {
  return count * 0.5 ** (Math.max(0, now - time) / HALF_LIFE_MS);
}
