import type { ClusterCredentials, ClusterSettings } from "../../../shared/settings";
import { Connection } from "../../backends/cluster/connection";
import { type RetryPolicy, withRetries } from "../../backends/cluster/errors";
import { BulkWriter } from "../../backends/cluster/push/bulk-writer";
import type { Log } from "../../platform/errors";

export interface WriteOptions {
  cluster: ClusterSettings;
  credentials: ClusterCredentials;
  requestBytes: number;
  /** How many times a failed request is retried. */
  retries: number;
  log: Log;
}

const INITIAL_BACKOFF_MS = 250;

/** Few, so that a wrong address does not take a minute to report. */
const FIRST_CONTACT_RETRIES = 3;

/** A connection for a command that writes to a cluster. Nobody waits at a keyboard, so it retries patiently. */
export class WriteSession {
  readonly connection: Connection;
  private readonly retryPolicy: RetryPolicy;
  private readonly closing = new AbortController();

  constructor(private readonly options: WriteOptions) {
    this.connection = new Connection(options.cluster, options.credentials);
    this.retryPolicy = {
      retries: options.retries,
      initialBackoffMs: INITIAL_BACKOFF_MS,
      onRetry: (error) => options.log("warning", `${error.message} Trying again.`),
    };
  }

  /** Aborts when the session closes. */
  get signal(): AbortSignal {
    return this.closing.signal;
  }

  createWriter(target: { index: string; isAlias: boolean }, signal = this.signal): BulkWriter {
    const { connection, retryPolicy, options } = this;
    return new BulkWriter(connection, { ...target, requestBytes: options.requestBytes, retryPolicy, signal });
  }

  firstContact<Result>(step: () => Promise<Result>): Promise<Result> {
    const retries = Math.min(this.retryPolicy.retries, FIRST_CONTACT_RETRIES);
    return withRetries({ initialBackoffMs: INITIAL_BACKOFF_MS, retries }, this.signal, step);
  }

  retry<Result>(step: () => Promise<Result>): Promise<Result> {
    return withRetries(this.retryPolicy, this.signal, step);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.connection.close();
  }
}
