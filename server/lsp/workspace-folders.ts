import { basename } from "node:path";
import { absolutePathOf } from "../files/paths";
import type { Log } from "../log";

interface GivenFolder {
  uri: string;
  name?: string;
}

/** The client's folders. A client may spell one URI in several ways, so they are told apart by path. */
export class WorkspaceFolders {
  private readonly byPath = new Map<string, Required<GivenFolder>>();

  constructor(private readonly log: Log) {}

  /** Returns the folders as they are after the change. */
  change(added: GivenFolder[], removed: GivenFolder[] = []): Required<GivenFolder>[] {
    for (const { uri } of removed) this.byPath.delete(absolutePathOf(uri) ?? uri);
    for (const { uri, name } of added) {
      const path = absolutePathOf(uri);
      if (path) this.byPath.set(path, { uri, name: name ?? basename(path) });
      else this.log("warning", `${uri} is not searched: only folders on disk can be indexed.`);
    }
    return [...this.byPath.values()];
  }
}
