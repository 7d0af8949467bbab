import { ClusterError, describeFault, isPassingStatus, type EngineFault } from "../cluster-error";
import type { Connection } from "../connection";
import { withRetries, type RetryPolicy } from "../retry";
import { documentIdOf } from "../schema";

interface Write {
  path: string;
  /** A FileDocument as JSON; undefined deletes the file. */
  document?: string;
  /** Called once the cluster has stored the change, or has refused this one file for good. */
  settled: (refusal?: string) => void;
}

interface BulkOptions {
  index: string;
  /** Keeps the cluster from making a bare index of that name, should the alias be deleted meanwhile. */
  isAlias: boolean;
  /** A larger file goes in a request of its own. */
  requestBytes: number;
  patience: RetryPolicy;
  signal: AbortSignal;
}

interface ItemAnswer {
  status: number;
  error?: EngineFault;
}

const ACTION_BYTES = 48;

/** Sends writes in requests of a bounded size, one under way while the next is being filled. */
export class BulkWriter {
  private batch: Write[] = [];
  private bytes = 0;
  private underWay = Promise.resolve();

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
    await this.underWay;
  }

  private async dispatch(): Promise<void> {
    await this.underWay;
    this.underWay = this.deliver(this.batch);
    // A failure is thrown by the next call, and is not unhandled until then.
    this.underWay.catch(() => undefined);
    this.batch = [];
    this.bytes = 0;
  }

  private async deliver(writes: Write[]): Promise<void> {
    if (writes.length === 0) return;
    const unsettled = new Set(writes);
    try {
      await withRetries(this.options.patience, this.options.signal, () => this.attempt(unsettled));
    } catch (error) {
      if (!(error instanceof ClusterError) || error.type !== "request_too_large") throw error;
      const rest = [...unsettled];
      if (rest.length === 1) rest[0].settled("larger than the cluster takes in one request (413)");
      else {
        await this.deliver(rest.slice(0, rest.length >> 1));
        await this.deliver(rest.slice(rest.length >> 1));
      }
    }
  }

  /** Takes what is settled out of `unsettled`, and throws unless that is everything. */
  private async attempt(unsettled: Set<Write>): Promise<void> {
    const { index, isAlias, signal } = this.options;
    const writes = [...unsettled];
    const bulkBody = writes.map(linesOf).join("");
    const { items } = await this.connection.send<{ items?: Record<string, ItemAnswer>[] }>(
      { method: "POST", path: `/${index}/_bulk`, querystring: { require_alias: isAlias }, bulkBody },
      signal,
    );
    if (items?.length !== writes.length)
      throw this.connection.fault("did not answer for every file", "passing");

    let failure: ClusterError | undefined;
    for (const [position, write] of writes.entries()) {
      const { status, error } = Object.values(items[position])[0];
      // Only a 400 is about the file. Other faults are about the index, and would meet every file after it.
      if (error && status !== 400) {
        // A 404 is what a write meets while a rebuild takes its index away.
        const kind = isPassingStatus(status) || status === 404 ? "passing" : "lasting";
        failure = this.connection.fault(`did not store a file (${status} ${describeFault(error)})`, kind);
      } else {
        unsettled.delete(write);
        write.settled(error && describeFault(error));
      }
    }
    if (failure) throw failure;
  }
}

function linesOf({ path, document }: Write): string {
  const target = { _id: documentIdOf(path) };
  return document === undefined
    ? `${JSON.stringify({ delete: target })}\n`
    : `${JSON.stringify({ index: target })}\n${document}\n`;
}
