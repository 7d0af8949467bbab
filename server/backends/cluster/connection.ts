import { addAbortListener } from "node:events";
import type { ClusterCredentials, ClusterSettings } from "../../../shared/settings";
import { InputError, errorMessage } from "../../platform/errors";
import { errors } from "./client-library";
import { ClusterError, describeCause, isTransient, type ErrorCause } from "./errors";
import { checkIndexName, CREDENTIAL_VARIABLES, parseNodeUrls } from "./names";
import { isCertificateError, type Request, Transport } from "./network/transport";

/** Sends requests to a cluster, each with a timeout. Every failure becomes a ClusterError. */
export class Connection {
  /** The alias over all of the team's repositories. */
  readonly index: string;
  readonly timeoutSeconds: number;
  private readonly address: string;
  /** Empty if every node is reached directly. */
  private readonly proxyAddress: string;
  private readonly transport: Transport;
  private readonly secrets: string[];

  constructor(settings: ClusterSettings, credentials: ClusterCredentials) {
    const nodes = parseNodeUrls(settings.url);
    checkIndexName(settings.index);
    this.index = settings.index;
    this.timeoutSeconds = settings.timeoutSeconds;
    this.address = nodes.join(", ");
    const authorization = buildAuthorization(credentials);
    this.transport = new Transport(nodes, settings, authorization);
    const proxies = [...this.transport.proxies.values()];
    this.proxyAddress = [...new Set(proxies.map(({ origin }) => origin))].join(", ");
    const tokens = [authorization, ...proxies.map((proxy) => proxy.authorization)].map(
      (header) => header?.split(" ")[1],
    );
    this.secrets = [...tokens, credentials.password].filter((text): text is string => !!text);
  }

  async send<Body>(request: Request, signal: AbortSignal): Promise<Body> {
    const body = await this.withDeadline(signal, (deadline) =>
      this.transport.send(request, deadline).catch((error: unknown) => {
        throw this.toClusterError(error);
      }),
    );
    if (typeof body !== "object" || body === null) {
      throw this.createNetworkError("did not answer as OpenSearch or Elasticsearch does", "permanent");
    }
    return body as Body;
  }

  /** Runs `work` under one timeout. Its `deadline` aborts when the time is up or `signal` aborts. */
  async withDeadline<Result>(
    signal: AbortSignal,
    work: (deadline: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    signal.throwIfAborted();
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    const timer = setTimeout(stop, 1000 * this.timeoutSeconds);
    const listener = addAbortListener(signal, stop);
    try {
      return await work(controller.signal);
    } catch (error) {
      signal.throwIfAborted();
      throw controller.signal.aborted ? this.createTimeoutError() : error;
    } finally {
      clearTimeout(timer);
      listener[Symbol.dispose]();
    }
  }

  /** An error with the message "The cluster at ADDRESS `predicate`.", with credentials redacted. */
  createError(predicate: string, kind: ClusterError["kind"], type?: string): ClusterError {
    const redacted = this.secrets.reduce((text, secret) => text.replaceAll(secret, "***"), predicate);
    return new ClusterError(`The cluster at ${this.address} ${redacted}.`, kind, type);
  }

  async close(): Promise<void> {
    await this.transport.close();
  }

  /** For a failure that may be the proxy's, which the user may not know to be in use. */
  private createNetworkError(failure: string, kind: ClusterError["kind"], type?: string): ClusterError {
    if (this.transport.hasUnusableProxy)
      return this.createError(
        `${failure}. Xun used no proxy, since yours is not an HTTP or HTTPS one`,
        kind,
        type,
      );
    if (this.proxyAddress === "") return this.createError(failure, kind, type);
    return this.createError(
      `${failure}. Xun used the proxy ${this.proxyAddress}; NO_PROXY or http.noProxy can name hosts to reach without it`,
      kind,
      type,
    );
  }

  private createTimeoutError(): ClusterError {
    return this.createNetworkError(`did not answer within ${this.timeoutSeconds} s`, "timeout");
  }

  private toClusterError(error: unknown): ClusterError {
    if (error instanceof errors.TimeoutError) return this.createTimeoutError();
    if (error instanceof errors.ResponseError) return this.fromErrorResponse(error.statusCode, error.body);
    if (error instanceof errors.DeserializationError)
      return this.createError("sent a broken answer", "transient");
    const message = errorMessage(error).trim();
    if (isCertificateError(error)) {
      const remedy = "Name its authority with --ca-file or xun.cluster.caFile";
      return this.createError(`has a certificate that is not trusted (${message}). ${remedy}`, "permanent");
    }
    return this.createNetworkError(`cannot be reached (${message})`, "transient");
  }

  private fromErrorResponse(status: number, body: { error?: ErrorCause | string } | null): ClusterError {
    if (status === 401) {
      const { username, password, apiKey } = CREDENTIAL_VARIABLES;
      const remedy = `Set ${username} and ${password}, or ${apiKey}, or sign in from the editor`;
      // Some proxies answer a wrong password with 401 too.
      return this.createNetworkError(`wants other credentials (401). ${remedy}`, "permanent");
    }
    if (status === 407) {
      const remedy = "Put them in the proxy's address, or in http.proxyAuthorization";
      return this.createNetworkError(
        `is behind a proxy that wants other credentials (407). ${remedy}`,
        "permanent",
      );
    }
    const cause = typeof body?.error === "string" ? { reason: body.error } : (body?.error ?? {});
    const predicate = `refused a request (${`${status} ${describeCause(cause)}`.trim()})`;
    const type = status === 413 ? "request_too_large" : cause.type;
    const kind = isTransient(status, cause) ? "transient" : "permanent";
    // The engines always say why.
    return body?.error
      ? this.createError(predicate, kind, type)
      : this.createNetworkError(predicate, kind, type);
  }
}

function buildAuthorization({ username, password = "", apiKey }: ClusterCredentials): string | undefined {
  const encode = (text: string): string => Buffer.from(text).toString("base64");
  if (!apiKey) return username ? `Basic ${encode(`${username}:${password}`)}` : undefined;
  const key = apiKey.trim();
  if (!/^[!-~]+$/.test(key)) throw new InputError("The cluster's API key has characters that no key has.");
  // Elasticsearch issues a key in two forms: "id:key" and Base64.
  return `ApiKey ${key.includes(":") ? encode(key) : key}`;
}
