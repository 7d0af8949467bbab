import { expect, test } from "vitest";
import { findProxy, UNUSABLE } from "../../../../server/backends/cluster/network/proxy";
import { DEFAULT_SETTINGS } from "../../../../shared/settings";

const PROXY = "http://proxy.test:3128";
const find = (node, env, settings) =>
  findProxy(new URL(node), { ...DEFAULT_SETTINGS.cluster, ...settings }, env);

test.each([
  ["http://a.test", { HTTP_PROXY: PROXY }, PROXY],
  ["https://a.test", { HTTP_PROXY: PROXY }, undefined],
  ["https://a.test", { HTTPS_PROXY: "proxy.test:3128" }, PROXY],
  ["https://a.test", { https_proxy: ` ${PROXY}/ `, HTTPS_PROXY: "other.test" }, PROXY],
  ["https://a.test", { https_proxy: "", HTTPS_PROXY: PROXY }, PROXY],
  ["http://localhost:9200", { HTTP_PROXY: PROXY }, undefined],
  ["http://127.0.0.2:9200", { HTTP_PROXY: PROXY }, undefined],
  ["http://[::1]:9200", { HTTP_PROXY: PROXY }, undefined],
  ["http://127.0.0.1:9200", { HTTP_PROXY: "localhost:7890" }, "http://localhost:7890"],
])("%s with %j goes through %s", (node, env, origin) => {
  expect(find(node, env)?.origin).toBe(origin);
});

test.each([
  ["*", "a.test", true],
  ["corp.test", "corp.test", true],
  ["corp.test", "es.corp.test.", true],
  [".Corp.test", "es.corp.test", true],
  ["*.corp.test", "es.corp.test", true],
  ["corp.test", "notcorp.test", false],
  ["a.test, b.test;c.test", "c.test", true],
  ["a.test,,", "b.test", false],
  ["a.test:9200", "a.test:9200", true],
  ["a.test:9200", "a.test:9201", false],
  ["a.test:443", "a.test", true],
  ["192.0.2.7", "192.0.2.7:9200", true],
  ["2.7", "192.0.2.7", false],
  ["192.0.2.0/24", "192.0.2.7", true],
  ["192.0.2.0/30", "192.0.2.7", false],
  ["192.0.2.0/99 192.0.2.0/", "192.0.2.7", false],
  ["192.0.*", "192.0.2.7", true],
  ["2001:db8::/32", "[2001:db8::7]:9200", true],
  ["[2001:db8::7]:9200", "[2001:db8::7]:9200", true],
  ["2001:db8::7", "[2001:db8::8]", false],
])("NO_PROXY=%s exempts %s: %s", (list, host, isExempt) => {
  expect(find(`https://${host}`, { HTTPS_PROXY: PROXY, NO_PROXY: list }) === undefined).toBe(isExempt);
});

test("the editor's settings win over the environment", () => {
  const env = { HTTPS_PROXY: "other.test", NO_PROXY: "a.test" };
  expect(find("https://a.test", env, { proxy: PROXY })).toBeUndefined();
  expect(find("https://b.test", env, { noProxy: ["b.test"] })).toBeUndefined();
  const settings = { proxy: PROXY, noProxy: ["b.test"], proxyAuthorization: "Bearer abc" };
  expect(find("https://a.test", env, settings)).toEqual({ origin: PROXY, authorization: "Bearer abc" });
});

test.each(["socks5://proxy.test:1080", "http://ann:hunter2@"])("%s cannot be used", (address) => {
  expect(find("https://a.test", { HTTPS_PROXY: address })).toBe(UNUSABLE);
});
