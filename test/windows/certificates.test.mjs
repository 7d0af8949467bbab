import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import https from "node:https";
import path from "node:path";
import { describe, it } from "mocha";
import { expect } from "vitest";
import { binary } from "../support/binary.mjs";
import { run } from "../support/cli.mjs";
import { afterTest, tempFolder } from "../support/fixtures.mjs";

const POLICY_ROOTS = String.raw`HKLM\SOFTWARE\Policies\Microsoft\SystemCertificates\Root\Certificates`;
const words = (...values) => Buffer.from(new Uint32Array(values).buffer);

/** As a group policy does: under its thumbprint, a list of properties that has that and the certificate. */
function installAuthority(pem) {
  const { raw, fingerprint } = new X509Certificate(pem);
  const thumbprint = fingerprint.replaceAll(":", "");
  const blob = Buffer.concat([
    words(3, 1, 20),
    Buffer.from(thumbprint, "hex"),
    words(32, 1, raw.length),
    raw,
  ]);
  const key = `${POLICY_ROOTS}\\${thumbprint}`;
  execFileSync("reg", ["add", key, "/v", "Blob", "/t", "REG_BINARY", "/d", blob.toString("hex"), "/f"]);
  afterTest(() => execFileSync("reg", ["delete", key, "/f"]));
}

describe("A cluster's certificate", () => {
  it("is trusted once its authority is in the system's store", async function () {
    const folder = process.env.XUN_TEST_CERTIFICATE;
    if (!folder) {
      console.log(
        "Not run: this test changes the trusted authorities, so it runs only in Wine's own registry.",
      );
      this.skip();
    }
    const [key, cert] = ["key.pem", "ca.pem"].map((name) => fs.readFileSync(path.join(folder, name)));
    const node = https.createServer({ key, cert }, (_, response) => response.writeHead(401).end());
    await once(node.listen(0, "127.0.0.1"), "listening");
    afterTest(() => node.close());
    const args = [
      "search",
      "needle",
      "--url",
      `https://127.0.0.1:${node.address().port}`,
      "--timeout",
      "100",
    ];
    const search = async () =>
      (await run(process.env.XUN_TEST_NODE, [binary(), ...args, "--index-dir", tempFolder().root])).stderr;

    expect(await search()).toMatch(/certificate that is not trusted/);
    installAuthority(cert);
    expect(await search()).toMatch(/wants other credentials/);
  });
});
