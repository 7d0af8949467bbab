import { setImmediate } from "node:timers/promises";
import type { Hit, ScorePart } from "../../../shared/search";
import type { Candidate } from "../../backends/backend";
import { estimateHitSize } from "../answer-size";
import type { VerifiedFile, Verifier } from "./verifier";

const MAX_TEXT_BYTES = 32 << 20;
const MAX_RENDERED_SIZE = 16 << 20;

export type HitRenderer = (verified: VerifiedFile, score: number) => Promise<Hit>;

/** Undefined if the file had to be read again, and no longer matches. */
export type LazyHit = () => Promise<Hit | undefined>;

/**
 * Keeps the leading files until the page is known, in bounded memory: the first by their text, the next as finished
 * hits, and the rest only by name, to be read again.
 */
export class HitBuffer {
  private textBytes = 0;
  private renderedSize = 0;

  constructor(
    private readonly verify: Verifier,
    private readonly render: HitRenderer,
  ) {}

  async add(verified: VerifiedFile, score: number): Promise<LazyHit> {
    verified.file.releaseFolded();
    if ((this.textBytes += verified.candidate.size) <= MAX_TEXT_BYTES) return this.keepText(verified, score);
    if (this.renderedSize > MAX_RENDERED_SIZE)
      return this.keepCandidate(verified.candidate, verified.factors, score);
    const hit = detach(await this.render(verified, score));
    this.renderedSize += estimateHitSize(hit);
    return this.keepRendered(hit);
  }

  /** A file of this size has dropped out of the lead. */
  release(size: number): void {
    this.textBytes -= size;
  }

  // Methods of their own, so that each closure keeps alive only what it needs.
  private keepText(verified: VerifiedFile, score: number): LazyHit {
    return () => this.render(verified, score);
  }

  private keepRendered(hit: Hit): LazyHit {
    return () => Promise.resolve(hit);
  }

  private keepCandidate(candidate: Candidate, factors: ScorePart[], score: number): LazyHit {
    return async () => {
      // Lets other requests, and this one's cancellation, come through.
      await setImmediate();
      const reverified = (await this.verify([candidate])).at(0);
      return reverified && detach(await this.render({ ...reverified, factors }, score));
    };
  }
}

/** In V8 a slice keeps its whole string alive, so a preview would hold on to its file's text. */
function detach(hit: Hit): Hit {
  return hit.lines.length > 0 || hit.matches ? (JSON.parse(JSON.stringify(hit)) as Hit) : hit;
}
