import { inspect } from "node:util";
import { expect, test } from "vitest";
import { writeCertificate } from "../support/certificates.mjs";
import { tempFolder } from "../support/fixtures.mjs";
import { startProxy } from "./support/proxy.mjs";
import { everyCandidate, newTeam } from "./support/team.mjs";

const NEEDLE = { indexQuery: { kind: "text", text: "needle" } };
const certificateFor = (names) => writeCertificate(tempFolder().root, names);
const base64 = (text) => Buffer.from(text).toString("base64");

test.each([
  [{ username: "ann", password: "p@ss:词%41" }, `Basic ${base64("ann:p@ss:词%41")}`],
  [{ apiKey: base64("id:key") }, `ApiKey ${base64("id:key")}`],
  [{ apiKey: "id:key", username: "ann" }, `ApiKey ${base64("id:key")}`],
  [{}, undefined],
])("the credentials %j go with each request", async (credentials, header) => {
  const proxy = await startProxy(() => ({ status: 401, body: "" }));
  const backend = newTeam().backend({ cluster: { url: proxy.url }, credentials });
  await expect(everyCandidate(backend, NEEDLE)).rejects.toThrow(/401.*XUN_CLUSTER_PASSWORD/);
  expect(proxy.requests.map(({ headers }) => headers.authorization)).toEqual([header]);
});

test("no error holds a secret, even one that the cluster repeats", async () => {
  const proxy = await startProxy(({ headers }) => ({
    status: 403,
    body: { error: { type: "security_exception", reason: `hunter2 in ${headers.authorization} \x1b[2J` } },
  }));
  const credentials = { username: "ann", password: "hunter2" };
  const backend = newTeam().backend({ cluster: { url: proxy.url }, credentials });
  const error = await everyCandidate(backend, NEEDLE).catch((error) => error);
  expect(error.message).toContain("403 security_exception");
  const whole = inspect(error, { depth: Infinity, showHidden: true });
  for (const secret of ["hunter2", base64("ann:hunter2"), "\x1b"]) expect(whole).not.toContain(secret);
});

test("a certificate is trusted only through its authority, and only for its own address", async () => {
  const team = newTeam();
  await team.push({ "a.txt": "needle" });
  const search = (url, caFile) => everyCandidate(team.backend({ cluster: { url, caFile } }), NEEDLE);
  const [right, misnamed] = [certificateFor("IP:127.0.0.1"), certificateFor("DNS:other.test")];
  const [proxy, impostor] = [
    await startProxy(undefined, right.tls),
    await startProxy(undefined, misnamed.tls),
  ];

  await expect(search(proxy.url, "")).rejects.toThrow(/certificate.*--ca-file/);
  await expect(search(proxy.url, misnamed.caFile)).rejects.toThrow(/certificate/);
  await expect(search(impostor.url, misnamed.caFile)).rejects.toThrow(/certificate/);
  expect([...proxy.requests, ...impostor.requests]).toEqual([]);
  expect(await search(proxy.url, right.caFile)).toHaveLength(1);
});

test("the engines' own syntax is only text to them", async () => {
  const team = newTeam();
  const texts = ["path:* OR /.*/", '"}},{"match_all":{}}', "{{#x}} ctx._source", "a\\u0000?*~2"];
  await team.push(Object.fromEntries(texts.map((text, i) => [`${i}.txt`, text])));
  for (const [i, text] of texts.entries()) expect(await team.holding(text)).toEqual([`app/${i}.txt`]);
});
