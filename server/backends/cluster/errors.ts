// How cluster failures are classified, and which of them are retried.
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../platform/errors";

/**
 * - "timeout": no response before the deadline.
 * - "transient": the same request may succeed later.
 * - "permanent": it will fail until someone changes a setting or the cluster.
 */
type ErrorKind = "timeout" | "transient" | "permanent";

/** A failure of the cluster. It never wraps the client library's error, which contains the credentials. */
export class ClusterError extends InputError {
  constructor(
    message: string,
    readonly kind: ErrorKind,
    /** The engine's error type, such as index_not_found_exception. */
    readonly type = "",
  ) {
    super(message);
  }
}

/** The error object of both engines, for a request, a shard or one item of a batch. */
export interface ErrorCause {
  type?: string;
  reason?: string | null;
  root_cause?: ErrorCause[];
}

export function describeCause(cause: ErrorCause): string {
  const { type, reason } = cause.root_cause?.at(0) ?? cause;
  // The text comes from another machine and may reach a terminal, so it is cut and stripped of control characters.
  return [type, reason?.slice(0, 300)]
    .filter(Boolean)
    .join(": ")
    .replace(/\p{Cc}/gu, " ");
}

/**
 * States that an administrator or the engine itself ends, though they come as a 400 or a 403: an index is closed for a
 * restore, blocked for a shrink or on a full disk, or cannot be deleted while a snapshot reads it.
 */
const PASSING_STATES = [
  "index_closed_exception",
  "cluster_block_exception",
  "snapshot_in_progress_exception",
];

/** Whether the same request, or the same item of a batch, may succeed later. */
export function isTransient(status: number, cause: ErrorCause): boolean {
  const isPassing = [cause, ...(cause.root_cause ?? [])].some(({ type = "" }) =>
    PASSING_STATES.includes(type),
  );
  return isPassing || status === 408 || status === 429 || status >= 500;
}

export interface RetryPolicy {
  /** The number of attempts after the first. */
  retries: number;
  /** Doubles with each retry, up to MAX_BACKOFF_MS. */
  initialBackoffMs: number;
  onRetry?: (error: ClusterError) => void;
}

/** Enough for a search to survive a rebuild's index swap, or a failover to a replica. */
export const SEARCH_RETRY_POLICY: RetryPolicy = { retries: 2, initialBackoffMs: 100 };

const MAX_BACKOFF_MS = 30_000;

/** Retries `attempt` after timeouts and transient errors, with exponential backoff. */
export async function withRetries<Result>(
  retryPolicy: RetryPolicy,
  signal: AbortSignal,
  attempt: () => Promise<Result>,
): Promise<Result> {
  for (let retry = 0; ; retry++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof ClusterError) || error.kind === "permanent" || retry >= retryPolicy.retries)
        throw error;
      retryPolicy.onRetry?.(error);
    }
    // Jitter keeps clients that were rejected together from retrying together.
    const backoffMs =
      Math.min(retryPolicy.initialBackoffMs * 2 ** retry, MAX_BACKOFF_MS) * (1 - Math.random() / 2);
    await sleep(backoffMs, undefined, { signal });
  }
}
