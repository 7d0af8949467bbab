import { addAbortListener } from "node:events";
import fs from "node:fs";
import type { ClientRequest } from "node:http";
import type { ClusterCredentials, ClusterSettings } from "../../../shared/settings";
import { InputError, errorMessage } from "../../platform/errors";
import { Client, Connection as NodeConnection, errors } from "./client-library";
import { ClusterError, describeCause, isTransientStatus, type ErrorCause } from "./errors";
import { checkIndexName, CREDENTIAL_VARIABLES, parseNodeUrls } from "./names";

export interface Request {
  method: "GET" | "POST" | "PUT" | "DELETE";
  path: string;
  querystring?: Record<string, string | number | boolean>;
  body?: object;
  /** Lines of JSON. */
  bulkBody?: string;
}

/**
 * The client library prints to standard output when a socket breaks mid-response, which would corrupt LSP and --json
 * output.
 */
class QuietConnection extends NodeConnection {
  override request(...[params, callback]: Parameters<NodeConnection["request"]>): ClientRequest {
    const request = super.request(params, (error, response) => {
      // The response stream reports the same error.
      if (response) request.removeAllListeners("error").on("error", () => undefined);
      callback(error, response);
    });
    return request;
  }
}

/** Sends requests to a cluster, each with a timeout. Every failure becomes a ClusterError. */
export class Connection {
  /** The alias over all of the team's repositories. */
  readonly index: string;
  readonly timeoutSeconds: number;
  private readonly address: string;
  private readonly client: Client;
  private readonly secrets: string[];

  constructor(settings: ClusterSettings, credentials: ClusterCredentials) {
    const nodes = parseNodeUrls(settings.url);
    checkIndexName(settings.index);
    this.index = settings.index;
    this.timeoutSeconds = settings.timeoutSeconds;
    this.address = nodes.join(", ");
    const authorization = buildAuthorization(credentials);
    this.secrets = [authorization?.split(" ")[1], credentials.password].filter(
      (text): text is string => !!text,
    );
    this.client = new Client({
      nodes,
      Connection: QuietConnection,
      // Every request is idempotent. One more try than there are nodes covers a stale keep-alive socket.
      maxRetries: nodes.length,
      // With several nodes, give up on one that hangs early enough for another to answer.
      requestTimeout: Math.ceil((1000 * settings.timeoutSeconds) / Math.min(nodes.length, 2)) + 50,
      headers: authorization ? { authorization } : {},
      ssl: { rejectUnauthorized: true, ...(settings.caFile && { ca: readCaFile(settings.caFile) }) },
    });
  }

  async send<Body>(request: Request, signal: AbortSignal): Promise<Body> {
    const body = await this.withDeadline(signal, async (deadline) => {
      // Copied, because the client mutates the request.
      const pending = this.client.transport.request({ ...request });
      // abort() returns the request. A listener that returned it too would crash the process with its rejection.
      const listener = addAbortListener(deadline, () => {
        pending.abort();
      });
      try {
        return (await pending).body as unknown;
      } catch (error) {
        throw this.toClusterError(error);
      } finally {
        listener[Symbol.dispose]();
      }
    });
    if (typeof body !== "object" || body === null) {
      throw this.createError("did not answer as OpenSearch or Elasticsearch does", "permanent");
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
    await this.client.close();
  }

  private createTimeoutError(): ClusterError {
    return this.createError(`did not answer within ${this.timeoutSeconds} s`, "timeout");
  }

  private toClusterError(error: unknown): ClusterError {
    if (error instanceof errors.TimeoutError) return this.createTimeoutError();
    if (error instanceof errors.ResponseError) return this.fromErrorResponse(error.statusCode, error.body);
    if (error instanceof errors.DeserializationError)
      return this.createError("sent a broken answer", "transient");
    const message = errorMessage(error).trim();
    if (/certificate/i.test(message)) {
      const remedy = "Name its authority with --ca-file or xun.cluster.caFile";
      return this.createError(`has a certificate that is not trusted (${message}). ${remedy}`, "permanent");
    }
    return this.createError(`cannot be reached (${message})`, "transient");
  }

  private fromErrorResponse(status: number, body: { error?: ErrorCause | string } | null): ClusterError {
    if (status === 401) {
      const { username, password, apiKey } = CREDENTIAL_VARIABLES;
      const remedy = `Set ${username} and ${password}, or ${apiKey}, or sign in from the editor`;
      return this.createError(`wants other credentials (401). ${remedy}`, "permanent");
    }
    const cause = typeof body?.error === "string" ? { reason: body.error } : (body?.error ?? {});
    const predicate = `refused a request (${`${status} ${describeCause(cause)}`.trim()})`;
    const type = status === 413 ? "request_too_large" : cause.type;
    return this.createError(predicate, isTransientStatus(status) ? "transient" : "permanent", type);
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

function readCaFile(file: string): string {
  let pem: string;
  try {
    pem = fs.readFileSync(file, "utf8");
  } catch (error) {
    throw new InputError(`The cluster's CA file cannot be read: ${errorMessage(error)}`);
  }
  if (!pem.includes("-----BEGIN"))
    throw new InputError(`The cluster's CA file ${file} is not in PEM format.`);
  return pem;
}
