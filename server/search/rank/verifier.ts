import type { ScorePart } from "../../../shared/search";
import type { Candidate } from "../../backends/backend";
import type { Prefilter } from "../../documents/loader";
import { FileText } from "../../match/file-text";
import type { Span } from "../../match/spans";

interface LoadedCandidate {
  candidate: Candidate;
  file: FileText;
}

export interface VerifiedFile extends LoadedCandidate {
  /** Sorted by start. */
  spans: Span[];
  /** Multipliers of the candidate's score, from its text. Each is at most 1. */
  factors: ScorePart[];
}

/** Reads the candidates and returns those that match. */
export type Verifier = (candidates: Candidate[]) => Promise<VerifiedFile[]>;

/** Loads the candidates' text, omitting files that are gone or that the prefilter rejects. */
export async function loadCandidates(
  candidates: Candidate[],
  prefilter?: Prefilter,
): Promise<LoadedCandidate[]> {
  const documents = await Promise.all(candidates.map((candidate) => candidate.load(prefilter)));
  return documents.flatMap((document, index) =>
    document ? { candidate: candidates[index], file: new FileText(document) } : [],
  );
}
