import { uriKey } from "../platform/paths";

interface GivenFolder {
  uri: string;
  name?: string;
}

/** The client's folders. A client may spell one URI in several ways, so they are told apart by path. */
export class WorkspaceFolders {
  private readonly byPath = new Map<string, Required<GivenFolder>>();

  /** Returns the folders as they are after the change. */
  change(added: GivenFolder[], removed: GivenFolder[] = []): Required<GivenFolder>[] {
    for (const { uri } of removed) this.byPath.delete(uriKey(uri));
    for (const { uri, name = "" } of added) this.byPath.set(uriKey(uri), { uri, name });
    return [...this.byPath.values()];
  }
}
