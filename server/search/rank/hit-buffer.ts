import { setImmediate } from "node:timers/promises";
import type { Hit, ScorePart } from "../../../shared/search";
import type { Candidate } from "../../backends/backend";
import { estimateHitSize } from "../answer-size";
import type { VerifiedFile, Verifier } from "./verifier";

const MAX_TEXT_BYTES = 32 << 20;
const MAX_RENDERED_SIZE = 16 << 20;

export type HitRenderer = (verified: VerifiedFile, score: number) => Promise<Hit>;

/** Produces a buffered hit. Resolves to undefined if the file had to be read again and no longer matches. */
export type LazyHit = () => Promise<Hit | undefined>;

/**
 * Holds the current top k files in bounded memory until the page is known. It keeps their text up to
 * `MAX_TEXT_BYTES`, then rendered hits up to `MAX_RENDERED_SIZE`, and after that only the candidates, which are read
 * again if they end up on the page.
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

  /** Called with the size of a file that has dropped out of the top k. */
  release(size: number): void {
    this.textBytes -= size;
  }

  // These three are separate methods so that each closure retains only what it needs.
  private keepText(verified: VerifiedFile, score: number): LazyHit {
    return () => this.render(verified, score);
  }

  private keepRendered(hit: Hit): LazyHit {
    return () => Promise.resolve(hit);
  }

  private keepCandidate(candidate: Candidate, factors: ScorePart[], score: number): LazyHit {
    return async () => {
      // Yield to the event loop, so that other requests and this one's cancellation are handled.
      await setImmediate();
      const reverified = (await this.verify([candidate])).at(0);
      return reverified && detach(await this.render({ ...reverified, factors }, score));
    };
  }
}

/** Copies a hit's strings. In V8 a slice keeps its parent string alive, so a preview would retain the file's text. */
function detach(hit: Hit): Hit {
  return hit.lines.length > 0 || hit.matches ? (JSON.parse(JSON.stringify(hit)) as Hit) : hit;
}
