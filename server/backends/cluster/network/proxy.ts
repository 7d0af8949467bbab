// Which proxy, if any, leads to a node. The variables are read as curl reads them, and the editor's settings win.
import { BlockList, isIP } from "node:net";
import type { ClusterSettings } from "../../../../shared/settings";

export interface Proxy {
  /** Holds no credentials, so it may be shown. */
  origin: string;
  authorization?: string;
}

type ProxySettings = Pick<ClusterSettings, "proxy" | "noProxy" | "proxyAuthorization">;

/** A proxy is named, but Xun cannot speak to it and goes directly. */
export const UNUSABLE = "unusable";

const LOOPBACK = ["localhost", "127.0.0.0/8", "::1"];

export function findProxy(
  node: URL,
  settings: ProxySettings,
  env = process.env,
): Proxy | typeof UNUSABLE | undefined {
  const readVariable = (name: string): string => env[name.toLowerCase()] || env[name] || "";
  const variable = node.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const address = (settings.proxy || readVariable(variable)).trim();
  const exempt = settings.noProxy.length > 0 ? settings.noProxy : [readVariable("NO_PROXY")];
  if (address === "" || isListed(node, exempt)) return undefined;

  const proxy = URL.parse(address.includes("://") ? address : `http://${address}`);
  // A SOCKS proxy is usually for the internet, and must not keep Xun from a cluster that it can reach by itself.
  if (!proxy || !["http:", "https:"].includes(proxy.protocol)) return UNUSABLE;
  // Another machine would take the address for its own, and be given the cluster's credentials.
  if (isListed(node, LOOPBACK) && !isListed(proxy, LOOPBACK)) return undefined;
  return { origin: proxy.origin, authorization: settings.proxyAuthorization || toAuthorization(proxy) };
}

/** An IPv6 address has no brackets here. */
export function getHost(url: URL): string {
  return normalizeHost(url.hostname);
}

function normalizeHost(host: string): string {
  return host.replace(/^\[|[\].]$/g, "");
}

function toAuthorization({ username, password }: URL): string | undefined {
  if (username === "" && password === "") return undefined;
  // decodeURIComponent would throw on a "%" that a password has as itself.
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return `Basic ${Buffer.from(bytes, "latin1").toString("base64")}`;
}

/** Each list has entries with commas, semicolons or spaces between them. */
function isListed(url: URL, lists: readonly string[]): boolean {
  const host = getHost(url);
  const port = url.port || (url.protocol === "https:" ? "443" : "80");
  const entries = lists.flatMap((list) => list.toLowerCase().match(/[^\s,;]+/g) ?? []);
  return entries.some((entry) => {
    const withPort = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry);
    if (withPort && withPort[2] !== port) return false;
    return matchesHost(host, normalizeHost(withPort?.[1] ?? entry));
  });
}

/** A domain covers its subdomains. An address may have a prefix length, or end in ".*" as it does on Windows. */
function matchesHost(host: string, pattern: string): boolean {
  if (pattern === "*") return true;
  if (isIP(host) === 0) return `.${host}`.endsWith(`.${pattern.replace(/^\*?\./, "")}`);
  if (pattern.endsWith(".*")) return host.startsWith(pattern.slice(0, -1));
  const [family, bits] = isIP(host) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  const [network, length = String(bits)] = pattern.split("/");
  if (isIP(network) !== isIP(host) || !/^\d+$/.test(length) || Number(length) > bits) return false;
  const subnet = new BlockList();
  subnet.addSubnet(network, Number(length), family);
  return subnet.check(host, family);
}
