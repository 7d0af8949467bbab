// Replace on disk: decides which files may be edited, edits them one at a time, and has the index follow.
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { computeChecksum, type EditOutcome, type FileEdit } from "../../shared/edits";
import { LIMITS } from "../../shared/limits";
import { applyEdits } from "../documents/editing/apply-edits";
import { EditableFile } from "../documents/editing/editable-file";
import { Refusal } from "../documents/editing/refusal";
import { EncodingHints } from "../documents/encoding/hints";
import { errorMessage } from "../platform/errors";
import { toFsPath, uriToPath } from "../platform/paths";
import { sumBy } from "../platform/sum";
import { TaskQueue } from "../platform/task-queue";
import { ESCAPES_FOLDER } from "../workspace/disk";
import { isOffLimits } from "./confined-backend";
import type { IgnoredIndex } from "./ignored-index";
import type { FileLocation, LocalIndex } from "./local-index";
import { loadSavedDocument, type OpenDocuments } from "./open-documents";

/** A first build may take minutes. Searches say meanwhile that they are incomplete, so the answer need not wait. */
const MAX_INDEX_WAIT_MS = 30_000;
/** About what an edit takes in JSON, beside its text. */
const EDIT_JSON_LENGTH = 90;
const ENDING_SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;

/** One for all files, since two paths may name the same one. */
const queue = new TaskQueue();

export async function editFiles(
  index: LocalIndex,
  ignored: IgnoredIndex,
  documents: OpenDocuments,
  files: FileEdit[],
): Promise<EditOutcome[]> {
  const batch = new EditBatch(index, documents);
  const outcomes = await queue.run(() => withSignalsDeferred(() => batch.editAll(files)));
  await Promise.all([batch.refreshIndex(index), ignored.index && batch.refreshIndex(ignored.index)]);
  return outcomes;
}

class EditBatch {
  /** URIs. */
  private readonly changed: string[] = [];
  private hasHardLinks = false;
  private answerLength = 0;

  constructor(
    private readonly index: LocalIndex,
    private readonly documents: OpenDocuments,
  ) {}

  /** No failure ends the batch, or the undo of the files before it would be lost. */
  async editAll(files: FileEdit[]): Promise<EditOutcome[]> {
    await this.index.loaded();
    const outcomes: EditOutcome[] = [];
    for (const file of files) {
      try {
        outcomes.push({ uri: file.uri, undo: await this.edit(file) });
      } catch (error) {
        if (!(error instanceof Refusal)) this.index.events.log("info", inspect(error));
        const refusal = error instanceof Refusal ? error.message : `Xun failed with “${errorMessage(error)}”`;
        outcomes.push({ uri: file.uri, refusal });
      }
      await setImmediate();
    }
    return outcomes;
  }

  /** Resolves once a search would see the edits, or would say that it is incomplete. */
  async refreshIndex(index: LocalIndex): Promise<void> {
    const changed = this.changed.flatMap((uri) => index.locate(uri) ?? []);
    // A file's other names get no event, and only a crawl of everything finds them.
    const stale = this.hasHardLinks ? index.folders.map((folder) => ({ folder, path: "" })) : changed;
    // An index that is being built need not hold up the edit of a file that it does not have.
    const mustWait =
      changed.some(({ folder, path }) => folder.reader.findRecord(path)) ||
      (stale.length > 0 && index.isReady);
    const refreshed = Promise.all(
      stale.map(({ folder, path }) => index.indexer.call("refresh", folder.root, path)),
    )
      .then(() => (mustWait ? index.settled() : undefined))
      // The files are written all the same, and the indexer's next start rescans everything.
      .catch(() => undefined);
    await Promise.race([refreshed, sleep(MAX_INDEX_WAIT_MS, undefined, { ref: false })]);
  }

  private async edit(edit: FileEdit): Promise<FileEdit> {
    const location = this.locate(edit.uri);
    const { folder, path } = location;
    const file = await EditableFile.read(toFsPath(folder.root, path));
    await this.checkUnsavedText(location);
    const legacyDefault = new EncodingHints(folder.settings).findLegacyDefault(path);
    const { bytes, undo } = await applyEdits(file.bytes, edit, legacyDefault);
    const length = sumBy(undo.edits, ({ text, bytes = "" }) => EDIT_JSON_LENGTH + text.length + bytes.length);
    if (this.answerLength + length > LIMITS.answerMB * 1e6)
      throw new Refusal(`its undo would make the answer larger than the limit of ${LIMITS.answerMB} MB`);
    await file.overwrite(bytes);
    this.answerLength += length;
    this.changed.push(edit.uri);
    this.hasHardLinks ||= file.hasHardLinks;
    return undo;
  }

  private locate(uri: string): FileLocation {
    if (uriToPath(uri) === undefined) throw new Refusal("it is not a file on disk");
    const location = this.index.locate(uri);
    if (!location) throw new Refusal("it is not in a workspace folder");
    if (isOffLimits(location.folder, location.path)) throw new Refusal(ESCAPES_FOLDER);
    return location;
  }

  /** A text that was just saved is an overlay too, until the index has it. */
  private async checkUnsavedText(location: FileLocation): Promise<void> {
    const text = await this.documents.getOverlayText(location);
    if (text === undefined) return;
    const saved = await loadSavedDocument(location);
    if ("reason" in saved || computeChecksum(saved.text) !== computeChecksum(text))
      throw new Refusal("it has unsaved changes");
  }
}

/** A signal that has no handler ends the process at once, even in a write. A handler runs only between two. */
async function withSignalsDeferred<Result>(task: () => Promise<Result>): Promise<Result> {
  const end = (signal: NodeJS.Signals): void => void process.off(signal, end).kill(process.pid, signal);
  for (const signal of ENDING_SIGNALS) process.on(signal, end);
  try {
    return await task();
  } finally {
    // A turn of the event loop delivers a signal that came during the last write.
    await setImmediate();
    for (const signal of ENDING_SIGNALS) process.off(signal, end);
  }
}
