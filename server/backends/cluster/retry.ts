import { setTimeout as sleep } from "node:timers/promises";
import { ClusterError } from "./cluster-error";

export interface RetryPolicy {
  /** Tries after the first. */
  retries: number;
  /** The first wait; each later one is twice as long, up to half a minute. */
  milliseconds: number;
  onRetry?: (error: ClusterError) => void;
}

/** Enough for a search to outlast the moment at which a rebuild swaps an index, or a replica takes over. */
export const SEARCH_RETRY_POLICY: RetryPolicy = { retries: 2, milliseconds: 100 };

const LONGEST_WAIT = 30_000;

/** Repeats `attempt` while it fails in a way that may pass. */
export async function withRetries<Result>(
  patience: RetryPolicy,
  signal: AbortSignal,
  attempt: () => Promise<Result>,
): Promise<Result> {
  for (let retry = 0; ; retry++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof ClusterError) || error.kind === "lasting" || retry >= patience.retries)
        throw error;
      patience.onRetry?.(error);
    }
    // Chance keeps clients that were turned away together from coming back together.
    const wait = Math.min(patience.milliseconds * 2 ** retry, LONGEST_WAIT) * (1 - Math.random() / 2);
    await sleep(wait, undefined, { signal });
  }
}
