import { setImmediate } from "node:timers/promises";
import type { Hit, ScorePart } from "../../../shared/search";
import type { Candidate } from "../../backends/backend";
import { sizeOfHit } from "../answer-size";
import type { Verified, Verifier } from "./verifier";

const MOST_HELD_BYTES = 32 << 20;
const MOST_MADE_SIZE = 16 << 20;

export type Render = (verified: Verified, score: number) => Promise<Hit>;

/** Undefined if the file had to be read again, and no longer matches. */
export type KeptHit = () => Promise<Hit | undefined>;

/**
 * Keeps the leading files until the page is known, in bounded memory: the first by their text, the next as finished
 * hits, and the rest only by name, to be read again.
 */
export class HitKeeper {
  private heldBytes = 0;
  private madeSize = 0;

  constructor(
    private readonly verify: Verifier,
    private readonly render: Render,
  ) {}

  async keep(verified: Verified, score: number): Promise<KeptHit> {
    verified.file.slim();
    if ((this.heldBytes += verified.candidate.size) <= MOST_HELD_BYTES) return this.byText(verified, score);
    if (this.madeSize > MOST_MADE_SIZE) return this.byName(verified.candidate, verified.factors, score);
    const hit = detached(await this.render(verified, score));
    this.madeSize += sizeOfHit(hit);
    return this.asMade(hit);
  }

  /** A file of this size has dropped out of the lead. */
  release(size: number): void {
    this.heldBytes -= size;
  }

  // Methods of their own, so that each closure keeps alive only what it needs.
  private byText(verified: Verified, score: number): KeptHit {
    return () => this.render(verified, score);
  }

  private asMade(hit: Hit): KeptHit {
    return () => Promise.resolve(hit);
  }

  private byName(candidate: Candidate, factors: ScorePart[], score: number): KeptHit {
    return async () => {
      // Lets other requests, and this one's cancellation, come through.
      await setImmediate();
      const again = (await this.verify([candidate])).at(0);
      return again && detached(await this.render({ ...again, factors }, score));
    };
  }
}

/** In V8 a slice keeps its whole string alive, so a preview would hold on to its file's text. */
function detached(hit: Hit): Hit {
  return hit.lines.length > 0 || hit.matches ? (JSON.parse(JSON.stringify(hit)) as Hit) : hit;
}
