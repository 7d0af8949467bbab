import type { ScorePart } from "../../../shared/search";
import type { Candidate } from "../../backends/backend";
import { FileText } from "../match/file-text";
import type { Span } from "../spans";

/** A candidate with its text. */
interface ReadFile {
  facts: Candidate;
  file: FileText;
  encoding: string;
}

export interface Confirmed extends ReadFile {
  /** By start. */
  spans: Span[];
  /** What the text takes off the candidate's score; each is at most 1. */
  factors: ScorePart[];
}

/** Confirms those of the candidates that are hits. */
export type Judge = (candidates: Candidate[]) => Promise<Confirmed[]>;

export function readFiles(candidates: Candidate[], sieve?: (ascii: Buffer) => boolean): ReadFile[] {
  return candidates.flatMap((facts) => {
    const content = facts.read(sieve);
    return content ? { facts, file: new FileText(content.text, facts.path), encoding: content.encoding } : [];
  });
}
