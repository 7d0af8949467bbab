// Real OpenSearch and Elasticsearch nodes on loopback, run from the jars that Maven fetches.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const ENGINES = ["opensearch", "elasticsearch", "opensearch-3", "elasticsearch-8", "elasticsearch-9"];

// How an engine differs from one that runs on JDK 17, from its own folder's launcher, with every jar on the class path.
const MODULAR_ELASTICSEARCH = { launcher: "elasticsearch-9", modules: ["transport-netty4"] };
const SETUPS = {
  "opensearch-3": { jdk: 21 },
  "elasticsearch-8": MODULAR_ELASTICSEARCH,
  "elasticsearch-9": { ...MODULAR_ELASTICSEARCH, jdk: 21 },
  "elasticsearch-secured": {
    ...MODULAR_ELASTICSEARCH,
    modules: ["transport-netty4", "x-pack-core", "x-pack-security"],
  },
};

const START_MILLISECONDS = 240_000;
// The tests are over before the optimising compiler would pay for itself.
const SHORT_LIVED_JVM = ["-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"];

const jdkTool = (name) => (process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, "bin", name) : name);

function requireJdk(engine, needed) {
  const { stdout } = spawnSync(jdkTool("javac"), ["-version"], { encoding: "utf8" });
  const found = /^javac (\d+)/m.exec(stdout ?? "")?.[1];
  if (Number(found) >= needed) return;
  const problem = `${jdkTool("javac")} ${found ? `is version ${found}` : "did not run"}`;
  throw new Error(`${engine} needs a JDK ${needed} or newer, but ${problem}. Set JAVA_HOME to one.`);
}

/** Elasticsearch 8 and later refuse a module whose classes are on the class path. */
function setModulesApart(folder, modules) {
  for (const jar of fs.readdirSync(folder)) {
    const name = jar.replace(/-[\d.]+\.jar$/, "");
    if (!modules.includes(name)) continue;
    fs.mkdirSync(path.join(folder, "modules"), { recursive: true });
    fs.renameSync(path.join(folder, jar), path.join(folder, "modules", `${name}.jar`));
  }
}

/** Fetches and compiles once for each version of the engine's sources, and returns the class path. */
function install(engine) {
  const { jdk = 17, launcher = engine, modules = [] } = SETUPS[engine] ?? {};
  requireJdk(engine, jdk);
  const sources = [
    path.join(import.meta.dirname, engine, "pom.xml"),
    path.join(import.meta.dirname, launcher, "Launcher.java"),
  ];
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
    setModulesApart(folder, modules);
    // The class is kept, and the next run may be on an older JDK.
    const compile = ["--release", String(jdk), "-proc:none", "-cp", classPath, "-d", folder, sources[1]];
    execFileSync(jdkTool("javac"), compile, { stdio: "inherit" });
  } catch (cause) {
    throw new Error(`Setting up ${engine} failed. It needs Maven (apt-get install maven).`, { cause });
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
  const child = spawn(jdkTool("java"), [...jvm, "-cp", classPath, "Launcher", ...pairs]);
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
