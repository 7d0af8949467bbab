// Files that a search names, but whose current text the index lacks. They are indexed on this thread, in memory.
import type { Document } from "../../../documents/document";
import type { FileEntry } from "../../../platform/file-entry";
import { SegmentBuilder } from "../build/segment-builder";
import { SegmentReader } from "./segment-reader";
import type { Folder, SegmentView } from "./snapshot";

export interface LoadedFile {
  entry: FileEntry;
  document: Document;
  /** The setting that decided its encoding. */
  setting?: string;
}

/** One document of a segment. */
export interface TransientFile {
  view: SegmentView;
  localDocId: number;
}

/** Indexes the files as one segment, which keeps no text. */
export function indexTransientFiles(folder: Folder, files: LoadedFile[]): TransientFile[] {
  const builder = new SegmentBuilder();
  for (const { entry, document, setting } of files) builder.addDocument(entry, document, setting);
  const view = { segment: new SegmentReader("transient", builder.finish()), folder, deleted: [] };
  return files.map((_, localDocId) => ({ view, localDocId }));
}

/** Adds these files, and no others of their segments, to `views`. Their older entries there are hidden. */
export function addTransientFiles(views: SegmentView[], files: TransientFile[]): SegmentView[] {
  const docIdsByView = new Map<SegmentView, Set<number>>();
  for (const { view, localDocId } of files)
    docIdsByView.set(view, (docIdsByView.get(view) ?? new Set<number>()).add(localDocId));
  const added = Array.from(docIdsByView, ([view, docIds]) => ({
    ...view,
    deleted: [...view.segment.files.paths.keys()].filter((docId) => !docIds.has(docId)),
  }));
  const findReplaced = ({ segment, folder }: SegmentView): number[] =>
    files
      .filter(({ view }) => view.folder === folder)
      .map(({ view, localDocId }) => segment.findDocId(view.segment.files.paths[localDocId]))
      .filter((docId) => docId >= 0);
  return [...views.map((view) => ({ ...view, deleted: view.deleted.concat(findReplaced(view)) })), ...added];
}
