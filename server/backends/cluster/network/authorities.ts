// The certificate authorities to trust, as PEM texts: those of a file that the user names, or the system's.
import { execFile } from "node:child_process";
import { X509Certificate } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import tls from "node:tls";
import { promisify } from "node:util";
import { errorMessage, InputError } from "../../../platform/errors";

/** Of Debian and Alpine, Red Hat, and SUSE. */
const LINUX_BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
];

/** The machine's own roots, those of group policy and of Active Directory, and the user's. */
const WINDOWS_ROOT_STORES = [
  String.raw`HKLM\SOFTWARE\Microsoft\SystemCertificates`,
  String.raw`HKLM\SOFTWARE\Policies\Microsoft\SystemCertificates`,
  String.raw`HKLM\SOFTWARE\Microsoft\EnterpriseCertificates`,
  String.raw`HKCU\SOFTWARE\Microsoft\SystemCertificates`,
].map((key) => `${key}\\Root\\Certificates`);

const CERTIFICATE_PROPERTY = 32;
const PROPERTY_HEADER_BYTES = 12;

export function readCaFile(file: string): string {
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

/** Node's own are among them, since a connection that is given a list trusts nothing else. */
export async function readSystemAuthorities(): Promise<string[]> {
  const { SSL_CERT_FILE, NODE_EXTRA_CA_CERTS } = process.env;
  const bundles = SSL_CERT_FILE ? [SSL_CERT_FILE] : process.platform === "linux" ? LINUX_BUNDLES : [];
  const files = NODE_EXTRA_CA_CERTS ? [...bundles, NODE_EXTRA_CA_CERTS] : bundles;
  const texts = await Promise.all(files.map((file) => fs.promises.readFile(file, "utf8").catch(() => [])));
  return [...tls.rootCertificates, ...texts.flat(), ...(await readSystemStore())];
}

async function readSystemStore(): Promise<string[]> {
  // Since Node 22.15.
  const { getCACertificates } = tls as { getCACertificates?: (type: "system") => string[] };
  if (getCACertificates) return getCACertificates("system");
  if (process.platform !== "win32") return [];
  return (await Promise.all(WINDOWS_ROOT_STORES.map(readRegistryStore))).flat();
}

/** Through reg.exe, which needs neither PowerShell nor a native addon. */
async function readRegistryStore(key: string): Promise<string[]> {
  // By its full path, since Windows would look in the current folder first.
  const program = path.join(process.env.SystemRoot ?? "C:\\Windows", "System32", "reg.exe");
  const options = { windowsHide: true, maxBuffer: 64 << 20, timeout: 30_000 };
  const { stdout } = await promisify(execFile)(program, ["query", key, "/s"], options)
    // A store that was never used has no key.
    .catch(() => ({ stdout: "" }));
  return Array.from(stdout.matchAll(/\bBlob\s+REG_BINARY\s+([\dA-F]+)/gi), ([, hex]) =>
    findCertificate(Buffer.from(hex, "hex")),
  ).flat();
}

/** A stored certificate is a list of properties: id, a reserved word and length, each of 32 bits, then the value. */
function findCertificate(blob: Buffer): string[] {
  for (let at = 0; at + PROPERTY_HEADER_BYTES <= blob.length;) {
    const start = at + PROPERTY_HEADER_BYTES;
    const end = start + blob.readUInt32LE(at + 8);
    if (blob.readUInt32LE(at) === CERTIFICATE_PROPERTY) {
      try {
        return [new X509Certificate(blob.subarray(start, end)).toString()];
      } catch {
        // Windows keeps some old roots that OpenSSL does not parse.
        break;
      }
    }
    at = end;
  }
  return [];
}
