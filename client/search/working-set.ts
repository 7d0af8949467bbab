// The files that the user works with, which the palette and the sidebar ask the server to lift.

import { type Tab, type Uri, window } from "vscode";
import { LIMITS } from "../../shared/limits";
import type { WorkingSet } from "../../shared/search";
import { readSetting } from "../connection/settings";
import { toViewedFile } from "../documents/view-uri";
import type { ChoiceCounts } from "./choices";

export class WorkingSetTracker {
  constructor(private readonly choices: ChoiceCounts) {}

  /**
   * A search takes the set once and keeps it. Opening a hit changes the set, and with that the order: the next page
   * would repeat or drop a file.
   */
  capture(): WorkingSet | undefined {
    if (!readSetting("liftWorkingSet")) return undefined;
    const { all, activeTabGroup } = window.tabGroups;
    const open = new Set(all.flatMap(({ tabs }) => tabs.flatMap((tab) => getFileUri(tab) ?? [])));
    return {
      active: getFileUri(activeTabGroup.activeTab),
      open: [...open].slice(0, LIMITS.workingSetFiles),
      chosen: this.choices.list(),
    };
  }

  /** Notes that the user has opened a file from results. */
  recordChoice(uri: string): void {
    if (readSetting("liftWorkingSet") && uri.startsWith("file:")) this.choices.add(uri);
  }
}

/** Text editors, notebooks and custom editors have a `uri`. A diff stands for its modified side, and a view for its file. */
export function getTabFile(tab: Tab | undefined): Uri | undefined {
  const input = tab?.input as { uri?: Uri; modified?: Uri } | undefined;
  const uri = input?.uri ?? input?.modified;
  return uri && toViewedFile(uri);
}

function getFileUri(tab: Tab | undefined): string | undefined {
  const uri = getTabFile(tab);
  return uri?.scheme === "file" ? uri.toString() : undefined;
}
