import { InputError } from "../../platform/errors";

/**
 * "slow": no answer within the time limit. "passing": the same request may succeed later. "lasting": it will not,
 * until someone changes a setting or the cluster.
 */
type FaultKind = "slow" | "passing" | "lasting";

/** The cluster cannot be used. It never wraps the client's own error, which holds the credentials. */
export class ClusterError extends InputError {
  constructor(
    message: string,
    readonly kind: FaultKind,
    /** The engine's name for the fault, such as index_not_found_exception. */
    readonly type = "",
  ) {
    super(message);
  }
}

/** How both engines describe a fault, of a request, a shard or one item of many. */
export interface EngineFault {
  type?: string;
  reason?: string | null;
  root_cause?: EngineFault[];
}

export function describeFault(fault: EngineFault): string {
  const { type, reason } = fault.root_cause?.at(0) ?? fault;
  // The text is another machine's, and ends up on a terminal.
  return [type, reason?.slice(0, 300)]
    .filter(Boolean)
    .join(": ")
    .replace(/\p{Cc}/gu, " ");
}

/** Too many requests, or a fault on the server's side. */
export function isPassingStatus(status: number): boolean {
  return status === 429 || status >= 500;
}
