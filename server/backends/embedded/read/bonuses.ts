// DEFINED_NAME and WHOLE_HEADING: what a file earns where terms are prominent as whole words.
import { findEntryValue, isWholeProminent } from "../../../kernels/lookup";
import { sumBy } from "../../../platform/sum";
import { MAX_CHECKED_FILES, WHOLE_HEADING } from "../../../scoring/weights";
import type { RankingTerm } from "../../backend";
import { writeAtomPattern } from "./patterns";
import type { SnapshotReader } from "./snapshot-reader";

export interface Bonus {
  /** Names it in an explanation. */
  name: string;
  score: number;
  /** Those that earn it, ascending. */
  docIds: number[];
}

type BonusTerm = RankingTerm & { termWeight: number; postings: Int32Array };

export function listBonuses(reader: SnapshotReader, terms: BonusTerm[]): Bonus[] {
  const bonuses = terms
    .filter(({ definitionBonus }) => definitionBonus !== undefined)
    .map((term) => ({
      name: `${term.label}: defined here`,
      score: term.termWeight * (term.definitionBonus ?? 0),
      docIds: listDefining(reader, term),
    }));
  const words = terms.filter(({ isHeadingWord }) => isHeadingWord);
  if (words.length > 0) {
    bonuses.push({
      name: "every word is in a heading",
      score: sumBy(words, ({ termWeight }) => termWeight) * WHOLE_HEADING,
      docIds: listWholeProminent(words[0].postings).filter(
        (docId) =>
          reader.snapshot.hasHeadings(docId) &&
          words.every(({ postings }) => hasWholeProminent(postings, docId)),
      ),
    });
  }
  return bonuses;
}

function listDefining(reader: SnapshotReader, { postings, name = "" }: BonusTerm): number[] {
  const { kernel, snapshot } = reader;
  const docIds = listWholeProminent(postings).filter((docId) => !snapshot.hasHeadings(docId));
  if (docIds.length <= MAX_CHECKED_FILES || !/^(?=.*[A-Z])[a-zA-Z\d]+$/.test(name)) return docIds;
  // Too many to read, as where the class User is sought among fields named user. But atoms keep their case.
  const pattern = writeAtomPattern(kernel, name.toLowerCase(), true, true);
  const spelling = writeAtomPattern(kernel, name, true, true);
  reader.forEachSegment(() => kernel.exports.addSpelledAtom(pattern, spelling));
  const spelled = kernel.viewEntries(kernel.exports.takePostings(0));
  const asTyped = docIds.filter((docId) => hasWholeProminent(spelled, docId));
  return asTyped.length > 0 ? asTyped : docIds;
}

function listWholeProminent(entries: Int32Array): number[] {
  const docIds: number[] = [];
  for (let at = 0; at < entries.length; at += 2)
    if (isWholeProminent(entries[at + 1])) docIds.push(entries[at]);
  return docIds;
}

function hasWholeProminent(entries: Int32Array, docId: number): boolean {
  return isWholeProminent(findEntryValue(entries, docId));
}
