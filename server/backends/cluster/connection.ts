import { addAbortListener } from "node:events";
import fs from "node:fs";
import type { ClientRequest } from "node:http";
import { Client, Connection as NodeConnection, errors } from "@opensearch-project/opensearch";
import type { ClusterCredentials, ClusterSettings } from "../../../shared/settings";
import { InputError, errorMessage } from "../../platform/errors";
import { ClusterError, describeFault, isPassingStatus, type EngineFault } from "./cluster-error";
import { checkIndexName, CREDENTIAL_VARIABLES, parseNodeUrls } from "./names";

export interface Request {
  method: "GET" | "POST" | "PUT" | "DELETE";
  path: string;
  querystring?: Record<string, string | number | boolean>;
  body?: object;
  /** Lines of JSON. */
  bulkBody?: string;
}

/** The client prints to standard output when a socket breaks in mid-answer, which would spoil LSP and --json. */
class QuietConnection extends NodeConnection {
  override request(...[params, callback]: Parameters<NodeConnection["request"]>): ClientRequest {
    const request = super.request(params, (error, response) => {
      // The response reports the same fault.
      if (response) request.removeAllListeners("error").on("error", () => undefined);
      callback(error, response);
    });
    return request;
  }
}

/** Requests to a cluster, each within a time limit. Whatever goes wrong becomes a ClusterError. */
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
    const authorization = authorizationOf(credentials);
    this.secrets = [authorization?.split(" ")[1], credentials.password].filter(
      (text): text is string => !!text,
    );
    this.client = new Client({
      nodes,
      Connection: QuietConnection,
      // Every request is safe to repeat. One more try than there are nodes covers a kept-alive socket gone stale.
      maxRetries: nodes.length,
      // A node that hangs is passed over in time for another to answer.
      requestTimeout: Math.ceil((1000 * settings.timeoutSeconds) / Math.min(nodes.length, 2)) + 50,
      headers: authorization ? { authorization } : {},
      ssl: { rejectUnauthorized: true, ...(settings.caFile && { ca: readAuthority(settings.caFile) }) },
    });
  }

  async send<Answer>(request: Request, signal: AbortSignal): Promise<Answer> {
    const body = await this.inTime(signal, async (limited) => {
      // The client writes into the request that it is given.
      const pending = this.client.transport.request({ ...request });
      // abort() returns the request. A listener that returned it too would crash the process with its rejection.
      const listener = addAbortListener(limited, () => {
        pending.abort();
      });
      try {
        return (await pending).body as unknown;
      } catch (error) {
        throw this.translate(error);
      } finally {
        listener[Symbol.dispose]();
      }
    });
    if (typeof body !== "object" || body === null) {
      throw this.fault("did not answer as OpenSearch or Elasticsearch does", "lasting");
    }
    return body as Answer;
  }

  /** Holds several requests to one time limit. */
  async inTime<Result>(
    signal: AbortSignal,
    work: (limited: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    signal.throwIfAborted();
    const limit = new AbortController();
    const stop = (): void => limit.abort();
    const timer = setTimeout(stop, 1000 * this.timeoutSeconds);
    const listener = addAbortListener(signal, stop);
    try {
      return await work(limit.signal);
    } catch (error) {
      signal.throwIfAborted();
      throw limit.signal.aborted ? this.tooSlow() : error;
    } finally {
      clearTimeout(timer);
      listener[Symbol.dispose]();
    }
  }

  /** An error whose message is "The cluster at ADDRESS `predicate`." */
  fault(predicate: string, kind: ClusterError["kind"], type?: string): ClusterError {
    const told = this.secrets.reduce((text, secret) => text.replaceAll(secret, "***"), predicate);
    return new ClusterError(`The cluster at ${this.address} ${told}.`, kind, type);
  }

  async close(): Promise<void> {
    await this.client.close();
  }

  private tooSlow(): ClusterError {
    return this.fault(`did not answer within ${this.timeoutSeconds} s`, "slow");
  }

  private translate(error: unknown): ClusterError {
    if (error instanceof errors.TimeoutError) return this.tooSlow();
    if (error instanceof errors.ResponseError) return this.refusal(error.statusCode, error.body);
    if (error instanceof errors.DeserializationError) return this.fault("sent a broken answer", "passing");
    const message = errorMessage(error).trim();
    if (/certificate/i.test(message)) {
      const remedy = "Name its authority with --ca-file or xun.cluster.caFile";
      return this.fault(`has a certificate that is not trusted (${message}). ${remedy}`, "lasting");
    }
    return this.fault(`cannot be reached (${message})`, "passing");
  }

  private refusal(status: number, body: { error?: EngineFault | string } | null): ClusterError {
    if (status === 401) {
      const { username, password, apiKey } = CREDENTIAL_VARIABLES;
      const remedy = `Set ${username} and ${password}, or ${apiKey}, or sign in from the editor`;
      return this.fault(`wants other credentials (401). ${remedy}`, "lasting");
    }
    const fault = typeof body?.error === "string" ? { reason: body.error } : (body?.error ?? {});
    const predicate = `refused a request (${`${status} ${describeFault(fault)}`.trim()})`;
    const type = status === 413 ? "request_too_large" : fault.type;
    return this.fault(predicate, isPassingStatus(status) ? "passing" : "lasting", type);
  }
}

function authorizationOf({ username, password = "", apiKey }: ClusterCredentials): string | undefined {
  const encode = (text: string): string => Buffer.from(text).toString("base64");
  if (!apiKey) return username ? `Basic ${encode(`${username}:${password}`)}` : undefined;
  const key = apiKey.trim();
  if (!/^[!-~]+$/.test(key)) throw new InputError("The cluster's API key has characters that no key has.");
  // Elasticsearch hands out a key both as "id:key" and encoded.
  return `ApiKey ${key.includes(":") ? encode(key) : key}`;
}

function readAuthority(file: string): string {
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
