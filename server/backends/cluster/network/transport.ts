// Carries requests to a cluster's nodes: directly or through a proxy, and over TLS that is always verified.
import { addAbortListener, setMaxListeners } from "node:events";
import http, { type ClientRequest } from "node:http";
import https from "node:https";
import tls from "node:tls";
import type { ClusterSettings } from "../../../../shared/settings";
import { errorMessage } from "../../../platform/errors";
import {
  Client,
  Connection as NodeConnection,
  errors,
  HttpProxyAgent,
  HttpsProxyAgent,
} from "../client-library";
import { readCaFile, readSystemAuthorities } from "./authorities";
import { findProxy, getHost, type Proxy, UNUSABLE } from "./proxy";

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

/** Throws the client library's errors, which hold the credentials. */
export class Transport {
  /** By the origin of each node that has one. */
  readonly proxies = new Map<string, Proxy>();
  readonly hasUnusableProxy: boolean = false;
  private readonly firstClient: Client;
  /** Also trusts the system's authorities. Reading them takes time, so it is made only once Node's own have failed. */
  private systemClient?: Promise<Client>;
  /** Ends the sockets that still wait for a proxy, which no agent knows of yet. */
  private readonly closing = new AbortController();

  constructor(
    private readonly nodes: string[],
    private readonly settings: ClusterSettings,
    private readonly authorization?: string,
  ) {
    for (const node of nodes.map((address) => new URL(address))) {
      const proxy = findProxy(node, settings);
      if (proxy === UNUSABLE) this.hasUnusableProxy = true;
      else if (proxy) this.proxies.set(node.origin, proxy);
    }
    setMaxListeners(0, this.closing.signal);
    this.firstClient = this.createClient(settings.caFile ? [readCaFile(settings.caFile)] : undefined);
  }

  /** Returns the body of the answer. */
  async send(request: Request, signal: AbortSignal): Promise<unknown> {
    if (!this.systemClient) {
      try {
        return await sendWith(this.firstClient, request, signal);
      } catch (error) {
        if (this.settings.caFile || !isCertificateError(error)) throw error;
      }
    }
    this.systemClient ??= readSystemAuthorities().then((authorities) => this.createClient(authorities));
    return sendWith(await this.systemClient, request, signal);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([this.firstClient.close(), (await this.systemClient)?.close()]);
  }

  private createClient(authorities?: string[]): Client {
    const { nodes, settings, authorization } = this;
    // One context for all sockets, or each would parse every authority again.
    const secureContext = authorities && tls.createSecureContext({ ca: authorities });
    return new Client({
      nodes,
      Connection: QuietConnection,
      agent: ({ url }) => this.createAgent(url, { secureContext, rejectUnauthorized: true }),
      // Every request is idempotent. One more try than there are nodes covers a stale keep-alive socket.
      maxRetries: nodes.length,
      // With several nodes, give up on one that hangs early enough for another to answer.
      requestTimeout: Math.ceil((1000 * settings.timeoutSeconds) / Math.min(nodes.length, 2)) + 50,
      headers: authorization ? { authorization } : {},
    });
  }

  private createAgent(node: URL, trust: tls.ConnectionOptions): http.Agent {
    const isSecure = node.protocol === "https:";
    const options = { ...trust, keepAlive: true };
    const proxy = this.proxies.get(node.origin);
    if (!proxy) return isSecure ? new https.Agent(options) : new http.Agent(options);

    const headers = proxy.authorization ? { "Proxy-Authorization": proxy.authorization } : {};
    const toProxy = { ...options, headers, signal: this.closing.signal };
    if (!isSecure) return new HttpProxyAgent(proxy.origin, toProxy);
    const tunnel = new HttpsProxyAgent(proxy.origin, toProxy);
    // The constructor's options are for the proxy alone. Inside the tunnel, a node that is named by its IP address would
    // be checked against the proxy's name.
    const checkServerIdentity: typeof tls.checkServerIdentity = (_, certificate) =>
      tls.checkServerIdentity(getHost(node), certificate);
    Object.assign(tunnel.options, trust, { checkServerIdentity });
    return tunnel;
  }
}

/** The library keeps only the message of a socket's error. */
export function isCertificateError(error: unknown): boolean {
  return error instanceof errors.ConnectionError && /certificate/i.test(errorMessage(error));
}

async function sendWith(client: Client, request: Request, signal: AbortSignal): Promise<unknown> {
  // Copied, because the client mutates the request.
  const pending = client.transport.request({ ...request });
  // abort() returns the request. A listener that returned it too would crash the process with its rejection.
  const listener = addAbortListener(signal, () => {
    pending.abort();
  });
  try {
    return (await pending).body as unknown;
  } finally {
    listener[Symbol.dispose]();
  }
}
