// The part of a score that comes from where a file lies and what it is: its folders, kind, role and lifts.
import type { ScorePart } from "../../../../shared/search";
import { toFolderWords } from "../../../scoring/folder-words";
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
        words: toFolderWords(name),
        score: nameWeight * FOLDER,
      }))
      .filter(({ words }) => words !== "");
    this.roleWeights = roleWeights;
    this.lifts = lifts;
  }

  /** Turns the sums of the terms' scores into final scores. `docIds` are ascending. */
  apply(docIds: Int32Array, scores: Float64Array): void {
    const { snapshot } = this;
    const { weights, roles } = snapshot;
    const byRole = ROLES.map((role) => this.roleWeights[role]);
    for (let from = 0, to = 0; from < docIds.length; from = to) {
      const leaf = snapshot.leaf(docIds[from]);
      const end = leaf.docBase + leaf.segment.files.count;
      while (to < docIds.length && docIds[to] < end) to++;
      if (this.terms.length > 0)
        this.addFolderScores(leaf, docIds.subarray(from, to), scores.subarray(from, to));
      if (this.lifts.length > 0) this.applyLifts(leaf, docIds.subarray(from, to), scores.subarray(from, to));
    }
    for (let slot = 0; slot < docIds.length; slot++)
      scores[slot] *= weights[docIds[slot]] * byRole[roles[docIds[slot]]];
  }

  explain(docId: number): ScorePart[] {
    const { snapshot } = this;
    const { segment, docBase, folder } = snapshot.leaf(docId);
    const folderId = segment.folders.folderIds[docId - docBase];
    const parts = this.terms
      .filter(({ words }) => segment.folders.getWords(folderId).includes(words))
      .map(({ label, score }): ScorePart => ({
        name: `${label}: in a folder's name`,
        operation: "add",
        value: score,
      }));
    const weight = snapshot.weights[docId];
    if (weight < 1)
      parts.push({ name: "generated, minified or vendored", operation: "multiply", value: weight });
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
    const byFolder = new Float64Array(folders.paths.length).fill(-1);
    for (let slot = 0; slot < docIds.length; slot++) {
      const id = folderIds[docIds[slot] - docBase];
      if (byFolder[id] < 0) {
        byFolder[id] = 0;
        for (const { words, score } of this.terms)
          if (folders.getWords(id).includes(words)) byFolder[id] += score;
      }
      scores[slot] += byFolder[id];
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
