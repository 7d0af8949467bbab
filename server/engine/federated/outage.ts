import { ClusterError } from "../../backends/cluster/cluster-error";

/**
 * Keeps searches from each waiting out the time limit of a cluster that has stopped answering. Once one has, the
 * others fail at once and check on the cluster in the background, until it answers again.
 */
export class OutageGuard {
  private outage?: ClusterError;
  private checking = false;

  constructor(private readonly check: () => Promise<unknown>) {}

  async run<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.outage) {
      if (!this.checking) void this.checkAgain();
      throw this.outage;
    }
    try {
      return await work();
    } catch (error) {
      if (isSlow(error)) this.outage = error;
      throw error;
    }
  }

  private async checkAgain(): Promise<void> {
    this.checking = true;
    // Any other fault shows at once, so a search can find it out for itself.
    this.outage = await this.check().then(
      () => undefined,
      (error: unknown) => (isSlow(error) ? error : undefined),
    );
    this.checking = false;
  }
}

function isSlow(error: unknown): error is ClusterError {
  return error instanceof ClusterError && error.kind === "slow";
}
