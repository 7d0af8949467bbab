// The crawl does not follow links out of a confined folder, but the index may be out of date: a trusted run may have
// stored it, or a file may have just become a link. So each file is checked again when it is read.
import type { FileRef } from "../../shared/status";
import {
  type Backend,
  type Candidate,
  type Candidates,
  type CollectionStatistics,
  loadCandidate,
  overrideCandidate,
  type Selection,
  type WordFrequency,
  type WordPattern,
} from "../backends/backend";
import { joinPath, pathToUri } from "../platform/paths";
import { fold } from "../text/fold";
import { escapesFolder, resolveExisting } from "../workspace/disk";
import type { LocalFolder } from "./workspace-index";

const MAX_FILES_PER_WORD = 8;

/** Whether the folder's links are confined, and this path leads out of it. */
export function isOffLimits({ root, settings }: LocalFolder, path: string): boolean {
  if (!settings.confineLinks) return false;
  const realRoot = resolveExisting(root);
  return escapesFolder(realRoot, joinPath(realRoot, path));
}

export function mayShow(folders: LocalFolder[], { uri, path }: FileRef): boolean {
  return !folders.some((folder) => pathToUri(folder.root, path) === uri && isOffLimits(folder, path));
}

/** Wraps the local index to hide files that are reached through links out of a confined folder. */
export class ConfinedBackend implements Backend {
  constructor(
    private readonly local: Backend,
    private readonly folders: LocalFolder[],
  ) {}

  async select(selection: Selection, signal: AbortSignal): Promise<Candidates> {
    const found = await this.local.select(selection, signal);
    return {
      count: found.count,
      certain: found.certain && !this.folders.some((folder) => folder.mayHaveEscapedFiles),
      complete: found.complete,
      notices: found.notices,
      next: async (count) => (await found.next(count)).map((file) => this.withConfinedLoad(file)),
      countFacets: () => found.countFacets(),
      close: () => found.close(),
    };
  }

  /**
   * A deleted file's words stay in the index until a merge. Spelling corrections are verified by a search, but
   * completions are shown directly, so each must be found in a file that may be read.
   */
  async words(pattern: WordPattern, limit: number, signal: AbortSignal): Promise<WordFrequency[]> {
    const words = await this.local.words(pattern, limit, signal);
    if (pattern.kind !== "prefix") return words;
    const isShown = await Promise.all(words.map(({ word }) => this.isInReadableFile(word, signal)));
    return words.filter((_, i) => isShown[i]);
  }

  frequencies(texts: string[], signal: AbortSignal): Promise<CollectionStatistics> {
    return this.local.frequencies(texts, signal);
  }

  private async isInReadableFile(text: string, signal: AbortSignal): Promise<boolean> {
    const found = await this.select(
      { indexQuery: { kind: "text", text }, ranking: [], sort: "size" },
      signal,
    );
    const files = await found.next(MAX_FILES_PER_WORD).finally(() => found.close());
    for (const file of files)
      if (fold((await loadCandidate(file))?.text ?? "").includes(fold(text))) return true;
    return false;
  }

  private withConfinedLoad(file: Candidate): Candidate {
    const folder = this.folders.find(({ root }) => root === file.root);
    if (!folder) return file;
    return overrideCandidate(file, {
      locate: () => (isOffLimits(folder, file.path) ? undefined : file.locate()),
    });
  }
}
