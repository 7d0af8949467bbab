import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** A certificate that is its own authority, as key.pem and ca.pem in `folder`. `names` is its subjectAltName. */
export function writeCertificate(folder, names) {
  const [keyFile, caFile] = ["key.pem", "ca.pem"].map((name) => path.join(folder, name));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test";
  const args = ["-addext", `subjectAltName=${names}`, "-keyout", keyFile, "-out", caFile];
  execFileSync("openssl", [...request.split(" "), ...args], { stdio: "pipe" });
  return { caFile, tls: { key: fs.readFileSync(keyFile), cert: fs.readFileSync(caFile) } };
}
