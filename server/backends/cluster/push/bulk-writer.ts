import type { Connection } from "../connection";
import {
  ClusterError,
  describeCause,
  type ErrorCause,
  isTransient,
  type RetryPolicy,
  withRetries,
} from "../errors";
import { toDocumentId } from "../schema";

interface Write {
  path: string;
  /** A FileDocument as JSON; undefined deletes the file. */
  document?: string;
  /** Called once the cluster has stored the change, or has permanently refused this file. */
  onSettled: (refusal?: string) => void;
}

interface BulkOptions {
  index: string;
  /** Stops the cluster from auto-creating an unmapped index of that name if the alias is deleted meanwhile. */
  isAlias: boolean;
  /** A larger file goes in a request of its own. */
  requestBytes: number;
  retryPolicy: RetryPolicy;
  signal: AbortSignal;
}

interface ItemResponse {
  status: number;
  error?: ErrorCause;
}

const ACTION_BYTES = 48;

/** Sends writes in bulk requests of bounded size. One request is in flight while the next is filled. */
export class BulkWriter {
  private batch: Write[] = [];
  private bytes = 0;
  private inFlight = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly options: BulkOptions,
  ) {}

  async add(write: Write): Promise<void> {
    const bytes = ACTION_BYTES + Buffer.byteLength(write.document ?? "");
    if (this.bytes + bytes > this.options.requestBytes) await this.dispatch();
    this.batch.push(write);
    this.bytes += bytes;
  }

  /** Resolves once every write is settled. */
  async finish(): Promise<void> {
    await this.dispatch();
    await this.inFlight;
  }

  private async dispatch(): Promise<void> {
    await this.inFlight;
    this.inFlight = this.deliver(this.batch);
    // The next call throws the failure. Until then it must not count as an unhandled rejection.
    this.inFlight.catch(() => undefined);
    this.batch = [];
    this.bytes = 0;
  }

  /** Sends the writes with retries, and splits a request in half if the cluster finds it too large. */
  private async deliver(writes: Write[]): Promise<void> {
    if (writes.length === 0) return;
    const unsettled = new Set(writes);
    try {
      await withRetries(this.options.retryPolicy, this.options.signal, () => this.attempt(unsettled));
    } catch (error) {
      if (!(error instanceof ClusterError) || error.type !== "request_too_large") throw error;
      const rest = [...unsettled];
      if (rest.length === 1) rest[0].onSettled("larger than the cluster takes in one request (413)");
      else {
        await this.deliver(rest.slice(0, rest.length >> 1));
        await this.deliver(rest.slice(rest.length >> 1));
      }
    }
  }

  /** Sends one request and removes the settled writes from `unsettled`. Throws if any remain. */
  private async attempt(unsettled: Set<Write>): Promise<void> {
    const { index, isAlias, signal } = this.options;
    const writes = [...unsettled];
    const bulkBody = writes.map(toBulkLines).join("");
    const { items } = await this.connection.send<{ items?: Record<string, ItemResponse>[] }>(
      { method: "POST", path: `/${index}/_bulk`, querystring: { require_alias: isAlias }, bulkBody },
      signal,
    );
    if (items?.length !== writes.length)
      throw this.connection.createError("did not answer for every file", "transient");

    let failure: ClusterError | undefined;
    for (const [position, write] of writes.entries()) {
      const { status, error } = Object.values(items[position])[0];
      if (error && !concernsFile(status, error)) {
        // A write gets a 404 while a rebuild swaps its index out, and a 409 where it races with another.
        const kind =
          isTransient(status, error) || status === 404 || status === 409 ? "transient" : "permanent";
        failure = this.connection.createError(
          `did not store a file (${status} ${describeCause(error)})`,
          kind,
        );
      } else {
        unsettled.delete(write);
        write.onSettled(error && describeCause(error));
      }
    }
    if (failure) throw failure;
  }
}

/** Any other error concerns the index, and would hit every later file too. */
function concernsFile(status: number, error: ErrorCause): boolean {
  return status === 400 && !isTransient(status, error) && !/\bwrite index\b/.test(error.reason ?? "");
}

function toBulkLines({ path, document }: Write): string {
  const target = { _id: toDocumentId(path) };
  return document === undefined
    ? `${JSON.stringify({ delete: target })}\n`
    : `${JSON.stringify({ index: target })}\n${document}\n`;
}
