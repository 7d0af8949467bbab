// The command line on a company's network: behind a proxy, and with the company's authority in the system's store.
import { once } from "node:events";
import net from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { writeCertificate } from "../support/certificates.mjs";
import { tempFolder } from "../support/fixtures.mjs";
import { startForwardProxy } from "../support/forward-proxy.mjs";
import { startProxy } from "./support/proxy.mjs";
import { newTeam } from "./support/team.mjs";

const FOUND = { status: 0, stdout: "app/a.txt\n", stderr: "" };
const certificateFor = (names) => writeCertificate(tempFolder().root, names);
const base64 = (text) => Buffer.from(text).toString("base64");

/** A name that only the proxy knows, so that nothing can get there without it. */
const byName = (url) => url.replace("127.0.0.1", "search.test");

async function setUp({ node: nodeTls, ...options } = {}) {
  const team = newTeam();
  await team.push({ "a.txt": "needle" });
  const [node, proxy] = [await startProxy(undefined, nodeTls), await startForwardProxy(options)];
  onTestFinished(proxy.stop);
  const search = (url, env, ...flags) =>
    team.xun(["search", "-l", "needle", "--timeout", "50", "--index-dir", tempFolder().root, ...flags], {
      url,
      env,
    });
  return { team, node, proxy, search };
}

test("a push and a search go through HTTP_PROXY", async () => {
  const { team, node, proxy, search } = await setUp();
  const [url, env] = [byName(node.url), { HTTP_PROXY: proxy.url }];
  const push = ["push", tempFolder({ "a.txt": "needle 连接池" }).root, "--repo", "app"];
  expect(await team.xun(push, { url, env })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 file sent"),
  });
  expect(await team.holding("连接池")).toEqual(["app/a.txt"]);
  expect(await search(url, env)).toEqual(FOUND);
  expect(proxy.seen).toEqual(expect.arrayContaining([`POST ${url}/${team.index}/_msearch`]));
  expect(proxy.seen).toHaveLength(node.requests.length);
});

test("HTTPS_PROXY gets a tunnel, in which the node's certificate is verified", async () => {
  const { caFile, tls } = certificateFor("DNS:search.test,IP:127.0.0.1");
  const { node, proxy, search } = await setUp({ node: tls });
  const env = { https_proxy: proxy.url.replace("http://", "") };
  const refused = { status: 2, stderr: expect.stringMatching(/certificate that is not trusted/) };

  expect(await search(byName(node.url), env)).toMatchObject(refused);
  // The certificate names the proxy's address, and must not pass for that.
  for (const host of ["other.test", "192.0.2.7"])
    expect(await search(node.url.replace("127.0.0.1", host), env, "--ca-file", caFile)).toMatchObject(
      refused,
    );
  expect(node.requests).toEqual([]);

  expect(await search(byName(node.url), env, "--ca-file", caFile)).toEqual(FOUND);
  expect(await search(node.url, env, "--ca-file", caFile)).toEqual(FOUND);
  expect(proxy.seen.filter((request) => !request.startsWith("CONNECT "))).toEqual([]);
});

test("a proxy may itself speak TLS", async () => {
  const { caFile, tls } = certificateFor("DNS:search.test,IP:127.0.0.1");
  const { node, proxy, search } = await setUp({ node: tls, tls });
  expect(await search(byName(node.url), { HTTPS_PROXY: proxy.url, SSL_CERT_FILE: caFile })).toEqual(FOUND);
});

test("NO_PROXY, and a proxy for the other protocol, leave the way direct", async () => {
  const { node, proxy, search } = await setUp();
  expect(await search(node.url, { HTTP_PROXY: proxy.url, NO_PROXY: "a.test, 127.0.0.0/8" })).toEqual(FOUND);
  expect(await search(node.url, { HTTPS_PROXY: proxy.url })).toEqual(FOUND);
  expect(proxy.seen).toEqual([]);
});

test("a 401 names the proxy, which may be the one that refused", async () => {
  const { node, proxy, search } = await setUp();
  node.handle = () => ({ status: 401, body: "" });
  expect((await search(node.url, { HTTP_PROXY: proxy.url })).stderr).toMatch(/\(401\).*Xun used the proxy/);
});

test("a SOCKS proxy is passed over, and a failure says so", async () => {
  const { node, search } = await setUp();
  const env = { HTTP_PROXY: "socks5://ann:hunter2@127.0.0.1:1080" };
  expect(await search(node.url, env)).toEqual(FOUND);
  node.handle = () => ({ status: 502, body: "" });
  expect((await search(node.url, env)).stderr).toMatch(
    /\(502\)\. Xun used no proxy, since yours is not an HTTP/,
  );
});

test.each(["http", "https"])(
  "a proxy's credentials go to it alone, and are never shown: %s",
  async (protocol) => {
    const { caFile, tls } = certificateFor("DNS:search.test");
    const authorization = `Basic ${base64("ann:p@ss词100%")}`;
    const { node, proxy, search } = await setUp({
      authorization,
      node: protocol === "https" ? tls : undefined,
    });
    const searchWith = (password) =>
      search(
        byName(node.url),
        { [`${protocol}_proxy`]: proxy.url.replace("//", `//ann:${password}@`) },
        "--ca-file",
        caFile,
      );

    const { status, stderr } = await searchWith("hunter2");
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining("(407)") });
    expect(stderr).toContain(`Xun used the proxy ${proxy.url};`);
    expect(stderr).not.toContain("hunter2");
    expect(await searchWith("p%40ss词100%")).toEqual(FOUND);
    if (protocol === "https")
      expect(node.requests.filter(({ headers }) => headers["proxy-authorization"])).toEqual([]);
  },
);

test("a proxy that drops or never answers a connection is named, and the command ends", async () => {
  const team = newTeam();
  let onConnection = (socket) => socket.destroy();
  const server = net.createServer((socket) => onConnection(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const proxy = `http://127.0.0.1:${server.address().port}`;
  const search = (timeout) =>
    team.xun(["search", "needle", "--timeout", timeout, "--index-dir", tempFolder().root], {
      url: "https://search.test:9200",
      env: { HTTPS_PROXY: proxy },
    });
  expect((await search("50")).stderr).toMatch(new RegExp(`cannot be reached.*Xun used the proxy ${proxy};`));
  onConnection = (socket) => socket.resume();
  expect(await search("1")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/within 1 s.*Xun used the proxy/),
  });
});

test("the system's authorities are trusted, unless a file is named in their place", async () => {
  const [company, other] = [certificateFor("IP:127.0.0.1"), certificateFor("IP:127.0.0.1")];
  const { node, search } = await setUp({ node: company.tls });
  expect(await search(node.url, { SSL_CERT_FILE: company.caFile })).toEqual(FOUND);
  expect(await search(node.url, { NODE_EXTRA_CA_CERTS: company.caFile })).toEqual(FOUND);
  expect((await search(node.url, { SSL_CERT_FILE: other.caFile })).stderr).toMatch(/not trusted/);
  const { stderr } = await search(node.url, { SSL_CERT_FILE: company.caFile }, "--ca-file", other.caFile);
  expect(stderr).toMatch(/not trusted/);
});
