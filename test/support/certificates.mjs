import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tempFolder } from "./fixtures.mjs";

/** A certificate for one address that is its own authority. */
export function certificateFor(address) {
  const disk = tempFolder();
  const [keyFile, caFile] = [disk.at("key.pem"), disk.at("ca.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test".split(
    " ",
  );
  const files = ["-keyout", keyFile, "-out", caFile];
  execFileSync("openssl", [...request, "-addext", `subjectAltName=${address}`, ...files], { stdio: "pipe" });
  return { caFile, tls: { key: fs.readFileSync(keyFile), cert: fs.readFileSync(caFile) } };
}
