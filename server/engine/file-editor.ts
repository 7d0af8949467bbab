// Replace on disk: decides which files may be edited, edits them one at a time, and has the index follow.
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import type { EditOutcome, FileEdit, TextEdit } from "../../shared/edits";
import { LIMITS } from "../../shared/limits";
import { applyEdits } from "../documents/editing/apply-edits";
import { EditableFile } from "../documents/editing/editable-file";
import { Refusal } from "../documents/editing/refusal";
import { EncodingHints } from "../documents/encoding/hints";
import { errorMessage } from "../platform/errors";
import { toFsPath, uriToPath } from "../platform/paths";
import { sumBy } from "../platform/sum";
import { TaskQueue } from "../platform/task-queue";
import { isAscii } from "../text/tokens";
import { ESCAPES_FOLDER } from "../workspace/disk";
import { isOffLimits } from "./confined-backend";
import type { IgnoredIndex } from "./ignored-index";
import type { LocalIndex } from "./local-index";
import type { FileLocation } from "./workspace-index";
import { createLoader, findRecord, loadSavedDocument, type OpenDocuments } from "./open-documents";

/** A first build may take minutes. Searches say meanwhile that they are incomplete, so the answer need not wait. */
const MAX_INDEX_WAIT_MS = 30_000;
/** About what an edit takes in JSON, beside its text. */
const EDIT_JSON_LENGTH = 90;
const ENDING_SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;

export class FileEditor {
  /** One for all files, since two paths may name the same one. */
  private readonly queue = new TaskQueue();

  constructor(
    private readonly index: LocalIndex,
    private readonly ignored: IgnoredIndex,
    private readonly documents: OpenDocuments,
  ) {}

  async edit(files: FileEdit[]): Promise<EditOutcome[]> {
    const { index, ignored } = this;
    const batch = new EditBatch(index, this.documents);
    const outcomes = await this.queue.run(() => withSignalsDeferred(() => batch.editAll(files)));
    await Promise.all([batch.refreshIndex(index), ignored.index && batch.refreshIndex(ignored.index)]);
    return outcomes;
  }

  /** Resolves once the edits that have been asked for are written. */
  flush(): Promise<void> {
    return this.queue.run(() => undefined);
  }
}

class EditBatch {
  /** URIs. */
  private readonly changed: string[] = [];
  private readonly changedByIdentity = new Map<string, FileLocation>();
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
        outcomes.push({
          uri: file.uri,
          refusal,
          ...(error instanceof Refusal && error.isDamaged && { damaged: true }),
        });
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
      .then(() => (mustWait ? index.indexer.call("textsSettled") : undefined))
      // The files are written all the same, and the indexer's next start rescans everything.
      .catch(() => undefined);
    await Promise.race([refreshed, sleep(MAX_INDEX_WAIT_MS, undefined, { ref: false })]);
  }

  private async edit(edit: FileEdit): Promise<FileEdit> {
    const location = this.locate(edit.uri);
    const { folder, path } = location;
    if (createLoader(location).needsExtraction(path))
      throw new Refusal("it is a document, whose text can only be searched");
    const file = await EditableFile.read(toFsPath(folder.root, path));
    const twin = file.identity === undefined ? undefined : this.changedByIdentity.get(file.identity);
    if (twin && (twin.folder !== folder || twin.path !== path))
      throw new Refusal(`it is the same file as ${twin.path}, which has been edited`);
    if (await this.documents.hasUnsavedText(location)) throw new Refusal("it has unsaved changes");
    const legacyDefault = new EncodingHints(folder.settings).findLegacyDefault(path);
    const { bytes, undo } = await applyEdits(file.bytes, edit, legacyDefault);
    if (reliesOnEncoding(edit, undo) && (await isDoubtful(location)))
      throw new Refusal(
        `its encoding, ${undo.encoding}, is a doubtful guess, which xun.encodings can settle`,
      );
    const length = sumBy(undo.edits, measureJson);
    if (this.answerLength + length > LIMITS.answerMB * 1e6)
      throw new Refusal(`its undo would make the answer larger than the limit of ${LIMITS.answerMB} MB`);
    await file.overwrite(bytes);
    this.documents.noteEdit(location);
    this.answerLength += length;
    this.changed.push(edit.uri);
    if (file.identity !== undefined) this.changedByIdentity.set(file.identity, location);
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
}

/** Whether an edit writes more than ASCII in place of ASCII alone. A match of other text bears the encoding out. */
function reliesOnEncoding({ edits, verbatim }: FileEdit, undo: FileEdit): boolean {
  const hasOnlyAscii = (list: TextEdit[]): boolean => list.every(({ text }) => isAscii(text));
  return !verbatim && !hasOnlyAscii(edits) && hasOnlyAscii(undo.edits);
}

async function isDoubtful(location: FileLocation): Promise<boolean> {
  const decoding = findRecord(location)?.decoding ?? (await loadSavedDocument(location));
  return "doubtful" in decoding && decoding.doubtful === true;
}

function measureJson({ text, bytes = "" }: TextEdit): number {
  return EDIT_JSON_LENGTH + Buffer.byteLength(JSON.stringify(text)) + bytes.length;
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
