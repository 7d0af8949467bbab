// The part of a score that comes from where a file lies and what it is: its folders, kind, role and lifts.
import type { ScorePart } from "../../../../shared/search";
import { findPartitionPoint } from "../../../platform/partition-point";
import { toPathWords } from "../../../scoring/path-words";
import { EQUAL_ROLES, explainRole, ROLES, type RoleWeights } from "../../../scoring/roles";
import { FOLDER } from "../../../scoring/weights";
import type { Lift, Selection } from "../../backend";
import type { Leaf, Snapshot } from "./snapshot";

interface FolderTerm {
  label: string;
  words: string;
  score: number;
}

export class PathScorer {
  /** By position in ROLES. */
  readonly weightsByRole: Float64Array;
  private readonly terms: FolderTerm[];
  private readonly roleWeights: RoleWeights;
  private readonly lifts: Lift[];

  constructor(
    private readonly snapshot: Snapshot,
    terms: { label: string; name?: string; nameWeight: number }[],
    { roleWeights = EQUAL_ROLES, lifts = [] }: Selection,
  ) {
    this.terms = terms
      .map(({ label, name = "", nameWeight }) => ({
        label,
        words: toPathWords(name),
        score: nameWeight * FOLDER,
      }))
      .filter(({ words }) => words !== "");
    this.roleWeights = roleWeights;
    this.weightsByRole = Float64Array.from(ROLES, (role) => roleWeights[role]);
    this.lifts = lifts;
  }

  /** What the kernel has multiplied the sum of a document's terms by. */
  weigh(docId: number): number {
    return this.snapshot.weights[docId] * this.weightsByRole[this.snapshot.roles[docId]];
  }

  /** Adds the folders' scores, and applies the lifts. `docIds` are ascending. */
  apply(docIds: Int32Array, scores: Float64Array): void {
    for (let from = 0, to; from < docIds.length; from = to) {
      const leaf = this.snapshot.leaf(docIds[from]);
      const end = leaf.docBase + leaf.segment.files.count;
      to = findPartitionPoint(docIds, (docId) => docId < end);
      const [leafIds, leafScores] = [docIds.subarray(from, to), scores.subarray(from, to)];
      if (this.terms.length > 0) this.addFolderScores(leaf, leafIds, leafScores);
      if (this.lifts.length > 0) this.applyLifts(leaf, leafIds, leafScores);
    }
  }

  explain(docId: number): ScorePart[] {
    const { snapshot } = this;
    const { segment, docBase, folder, ignoredWeight } = snapshot.leaf(docId);
    const folderId = segment.folders.folderIds[docId - docBase];
    const parts = this.terms
      .filter(({ words }) => segment.folders.hasWords(folderId, words))
      .map(({ label, score }): ScorePart => ({
        name: `${label}: in a folder's name`,
        operation: "add",
        value: score,
      }));
    const weight = Math.fround(snapshot.fileWeight(docId));
    if (weight < 1)
      parts.push({ name: "generated, minified or vendored", operation: "multiply", value: weight });
    if (ignoredWeight)
      parts.push({ name: "ignored or excluded", operation: "multiply", value: ignoredWeight });
    parts.push(...explainRole(ROLES[snapshot.roles[docId]], this.roleWeights));
    for (const lift of this.lifts) {
      const isInFolder = lift.root === folder.root && lift.folder === segment.folders.paths[folderId];
      if (isInFolder && isLifted(snapshot.path(docId), lift))
        parts.push({ name: lift.reason, operation: "multiply", value: lift.factor });
    }
    return parts;
  }

  private addFolderScores(
    { segment: { folders }, docBase }: Leaf,
    docIds: Int32Array,
    scores: Float64Array,
  ): void {
    const { folderIds } = folders;
    // Most terms are in no folder's name, which is quicker to learn at once than for each of many files.
    const terms =
      docIds.length > folders.paths.length
        ? this.terms.filter(({ words }) => folders.anyHasWords(words))
        : this.terms;
    if (terms.length === 0) return;
    const byFolder = new Float64Array(folders.paths.length).fill(-1);
    for (let slot = 0; slot < docIds.length; slot++) {
      const id = folderIds[docIds[slot] - docBase];
      if (byFolder[id] < 0) {
        byFolder[id] = 0;
        for (const { words, score } of terms) if (folders.hasWords(id, words)) byFolder[id] += score;
      }
      if (byFolder[id] > 0) scores[slot] += byFolder[id] * this.weigh(docIds[slot]);
    }
  }

  private applyLifts({ segment, folder, docBase }: Leaf, docIds: Int32Array, scores: Float64Array): void {
    const { folders, files } = segment;
    const byFolder = new Array<Lift[] | undefined>(folders.paths.length).fill(undefined);
    for (const lift of this.lifts) {
      const id = lift.root === folder.root ? folders.findId(lift.folder) : undefined;
      if (id !== undefined) (byFolder[id] ??= []).push(lift);
    }
    for (let slot = 0; slot < docIds.length; slot++) {
      const localDocId = docIds[slot] - docBase;
      const lifts = byFolder[folders.folderIds[localDocId]];
      if (lifts)
        for (const lift of lifts) if (isLifted(files.paths[localDocId], lift)) scores[slot] *= lift.factor;
    }
  }
}

/** For a file in the lift's folder. */
function isLifted(path: string, { folder, name }: Lift): boolean {
  return name === undefined || (path.length === folder.length + name.length && path.endsWith(name));
}
