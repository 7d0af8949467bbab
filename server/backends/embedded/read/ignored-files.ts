// Joins the index of ignored files to the workspace's. The two follow the disk separately, so after a change to a rule
// both may have a file for a while. The workspace's entry is then the one that counts.
import type { SegmentReader } from "./segment-reader";
import { type Leaf, Snapshot } from "./snapshot";

/** Multiplies an ignored file's score. It is so low that a library's definition follows a mention in the project. */
const IGNORED_WEIGHT = 0.01;

/** The local doc ids that one path has in two segments. */
type SharedPath = [ignored: number, own: number];

/** Segments never change, so each pair is compared once. */
const sharedPaths = new WeakMap<SegmentReader, WeakMap<SegmentReader, SharedPath[]>>();

export function joinIgnored(workspace: Snapshot, ignored: Snapshot): Snapshot {
  const findDuplicates = ({ segment, folder }: Leaf): number[] =>
    workspace.leaves
      .filter((own) => own.folder.root === folder.root)
      .flatMap((own) =>
        findSharedPaths(segment, own.segment)
          .filter(([, ownDocId]) => workspace.weights[own.docBase + ownDocId] > 0)
          .map(([docId]) => docId),
      );
  const views = ignored.leaves.map((leaf) => ({
    ...leaf,
    deleted: leaf.deleted.concat(findDuplicates(leaf)),
    ignoredWeight: IGNORED_WEIGHT,
  }));
  return new Snapshot([...workspace.leaves, ...views]);
}

function findSharedPaths(ignored: SegmentReader, own: SegmentReader): SharedPath[] {
  const byOwn = sharedPaths.get(ignored) ?? new WeakMap<SegmentReader, SharedPath[]>();
  sharedPaths.set(ignored, byOwn);
  const shared = byOwn.get(own) ?? comparePaths(ignored, own);
  byOwn.set(own, shared);
  return shared;
}

function comparePaths(ignored: SegmentReader, own: SegmentReader): SharedPath[] {
  const shared: SharedPath[] = [];
  own.files.paths.forEach((path, ownDocId) => {
    const docId = ignored.findDocId(path);
    if (docId >= 0) shared.push([docId, ownDocId]);
  });
  return shared;
}
