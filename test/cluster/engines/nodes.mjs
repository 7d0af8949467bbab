// Real OpenSearch and Elasticsearch nodes on loopback, run from the jars that Maven fetches.
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const ENGINES = ["opensearch", "elasticsearch"];

const START_MILLISECONDS = 240_000;
// The tests are over before the optimising compiler would pay for itself.
const SHORT_LIVED_JVM = ["-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"];

/** Fetches and compiles once for each version of the engine's folder, and returns the class path. */
function install(engine) {
  const sources = ["pom.xml", "Launcher.java"].map((name) => path.join(import.meta.dirname, engine, name));
  const version = createHash("sha256").update(sources.map((file) => fs.readFileSync(file)).join());
  const folder = path.resolve(
    import.meta.dirname,
    "../../../node_modules/.cache/xun-engines",
    `${engine}-${version.digest("hex").slice(0, 8)}`,
  );
  const classPath = [folder, path.join(folder, "*")].join(path.delimiter);
  if (fs.existsSync(path.join(folder, "Launcher.class"))) return classPath;
  try {
    const copy = ["dependency:copy-dependencies", `-DoutputDirectory=${folder}`];
    execFileSync("mvn", ["-B", "-q", "-f", sources[0], ...copy], { stdio: "inherit" });
    execFileSync("javac", ["-proc:none", "-cp", classPath, "-d", folder, sources[1]], { stdio: "inherit" });
  } catch (cause) {
    const remedy = "apt-get install maven default-jdk-headless";
    throw new Error(`Setting up ${engine} failed. It needs Maven and a JDK 17 (${remedy}).`, { cause });
  }
  return classPath;
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/**
 * Starts a node and waits until it has joined its cluster. Without `seed` it founds one; with the `transport`
 * address of a founder, it joins that as a data node. `configure(home)` may put files in its home, and returns further
 * settings. It ends with this process at the latest.
 */
export async function startNode(engine, { seed, jvm = SHORT_LIVED_JVM, configure, headers } = {}) {
  const classPath = install(engine);
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "xun-node-"));
  const [httpPort, transportPort] = await freePorts(2);
  const name = `node-${httpPort}`;
  const settings = {
    "path.home": home,
    "node.name": name,
    "network.host": "127.0.0.1",
    "http.port": httpPort,
    "transport.port": transportPort,
    "discovery.seed_hosts": seed ?? `127.0.0.1:${transportPort}`,
    "cluster.routing.allocation.disk.threshold_enabled": false,
    ...(seed ? { "node.roles": "data" } : { "cluster.initial_master_nodes": name }),
    ...configure?.(home),
  };
  const pairs = Object.entries(settings).map((pair) => pair.join("="));
  const child = spawn("java", [...jvm, "-cp", classPath, "Launcher", ...pairs]);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  const closed = once(child, "close");
  const stop = async () => {
    child.kill("SIGKILL");
    await closed;
    fs.rmSync(home, { recursive: true, force: true });
  };

  const url = `http://127.0.0.1:${httpPort}`;
  const deadline = Date.now() + START_MILLISECONDS;
  while (child.exitCode === null && Date.now() < deadline) {
    const health = await fetch(`${url}/_cluster/health?wait_for_status=yellow`, { headers }).catch(
      () => undefined,
    );
    if (health?.ok) return { url, transport: `127.0.0.1:${transportPort}`, stop };
    await sleep(250);
  }
  await stop();
  throw new Error(`${engine} did not start:\n${output}`);
}
