import { detectRole, ROLES } from "../../../scoring/roles";
import type { DamagedIndexError } from "../format/container";
import { FolderReader, type OpenSegment } from "./folder-reader";
import { SegmentReader } from "./segment-reader";
import type { Folder } from "./snapshot";

/** Each keeps a copy of the segment's file table. */
const MAX_SUBFOLDERS_PER_SEGMENT = 4;

/** By subfolder, the last used at the end. Undefined where a segment has no file in it. */
const narrowed = new WeakMap<SegmentReader, Map<string, OpenSegment | undefined>>();

/**
 * Reads another reader's published segments, without its overlays, as an index of its folder or of one inside it.
 * Paths and roles are relative to that folder, and the files outside count as deleted, so they rank as they would there.
 */
export class BorrowedReader extends FolderReader {
  private readonly stopFollowing: () => void;

  /** `prefix` is empty, or ends with "/". */
  constructor(
    folder: Folder,
    private readonly lender: FolderReader,
    prefix: string,
    onChange: () => void,
  ) {
    super(folder, { onChange, onDamage: () => undefined });
    this.stopFollowing = lender.lend((segments) => {
      this.published = new Map();
      for (const [id, { reader, deleted }] of segments) {
        const part = prefix === "" ? { reader, deleted: [] } : findPart(id, reader, prefix);
        if (part) this.published.set(id, { reader: part.reader, deleted: deleted.concat(part.deleted) });
      }
      onChange();
    });
  }

  override dropDamaged(error: DamagedIndexError): boolean {
    return this.lender.dropDamaged(error);
  }

  override close(): void {
    this.stopFollowing();
  }
}

function findPart(id: string, whole: SegmentReader, prefix: string): OpenSegment | undefined {
  const parts = narrowed.get(whole) ?? new Map<string, OpenSegment | undefined>();
  const part = parts.has(prefix) ? parts.get(prefix) : narrow(id, whole, prefix);
  parts.delete(prefix);
  narrowed.set(whole, parts.set(prefix, part));
  for (const old of [...parts.keys()].slice(0, -MAX_SUBFOLDERS_PER_SEGMENT)) parts.delete(old);
  return part;
}

function narrow(id: string, whole: SegmentReader, prefix: string): OpenSegment | undefined {
  const deleted: number[] = [];
  const paths = whole.files.paths.map((path, docId) => {
    if (path.startsWith(prefix)) return path.slice(prefix.length);
    deleted.push(docId);
    return "";
  });
  if (deleted.length === paths.length) return undefined;
  const files = whole.files.withPaths(paths, (path) =>
    ROLES.indexOf(path === "" ? "source" : detectRole(path)),
  );
  return { reader: new SegmentReader(id, { whole, files }), deleted };
}
