import type { ScorePart } from "../../../shared/search";
import type { Candidate } from "../../backends/backend";
import type { Prefilter } from "../../documents/loader";
import { FileText } from "../../match/file-text";
import type { Span } from "../../match/spans";

/** A candidate with its text. */
interface LoadedCandidate {
  candidate: Candidate;
  file: FileText;
}

export interface VerifiedFile extends LoadedCandidate {
  /** By start. */
  spans: Span[];
  /** What the text takes off the candidate's score; each is at most 1. */
  factors: ScorePart[];
}

/** Confirms those of the candidates that are hits. */
export type Verifier = (candidates: Candidate[]) => Promise<VerifiedFile[]>;

/** Leaves out those that are gone, or that the prefilter rejects. */
export async function loadCandidates(
  candidates: Candidate[],
  prefilter?: Prefilter,
): Promise<LoadedCandidate[]> {
  const documents = await Promise.all(candidates.map((candidate) => candidate.load(prefilter)));
  return documents.flatMap((document, index) =>
    document ? { candidate: candidates[index], file: new FileText(document) } : [],
  );
}
