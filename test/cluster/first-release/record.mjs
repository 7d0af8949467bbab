// node test/cluster/first-release/record.mjs [URL]: builds the first release from the git history, has it push
// corpus.mjs and search it, and writes its requests and its hits to recording.json. Without a URL, it starts an engine.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { PROJECT_ROOT } from "../../support/binary.mjs";
import { run } from "../../support/cli.mjs";
import { createFolder } from "../../support/scratch.mjs";
import { ENGINES, startNode } from "../engines/nodes.mjs";
import { MODIFIED, QUERIES, REPOS } from "./corpus.mjs";

const COMMIT = "dee281b";
const INDEX = "xun-test-recorded";

/** Returns the path of its `xun`. */
function buildRelease(folder) {
  const archive = execFileSync("git", ["archive", COMMIT], { cwd: PROJECT_ROOT, maxBuffer: 1 << 28 });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  for (const args of ["ci --ignore-scripts", "run build"])
    execFileSync("npm", args.split(" "), { cwd: folder, stdio: "inherit" });
  return path.join(folder, "dist", "xun.mjs");
}

/** Passes each request on to the engine, and notes it with the status of its answer. */
async function startRecorder(engineUrl) {
  const requests = [];
  const server = http.createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const [type, body] = [headers["content-type"], String(await buffer(incoming)) || undefined];
    const answer = await fetch(engineUrl + url, { method, headers: type && { "content-type": type }, body });
    requests.push({ method, path: url, type, body, status: answer.status });
    response.writeHead(answer.status, { "content-type": "application/json" }).end(await answer.text());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { requests, url: `http://127.0.0.1:${server.address().port}`, stop: () => server.close() };
}

async function record(engineUrl, scratch) {
  scratch.mkdir("release");
  const binary = buildRelease(scratch.at("release"));
  const xun = async (url, command, ...args) => {
    const flags = [
      "--url",
      url,
      "--cluster-index",
      INDEX,
      "--timeout",
      "60",
      "--index-dir",
      scratch.at("index"),
    ];
    const { status, stdout, stderr } = await run(process.execPath, [binary, command, ...flags, ...args]);
    if (status !== 0) throw new Error(`xun ${command} ${args.join(" ")} ended with ${status}. ${stderr}`);
    return stdout;
  };

  const recorder = await startRecorder(engineUrl);
  const requests = {};
  for (const [repo, files] of Object.entries(REPOS)) {
    for (const [name, content] of Object.entries(files)) {
      scratch.write(`${repo}/${name}`, content);
      fs.utimesSync(scratch.at(`${repo}/${name}`), MODIFIED, MODIFIED);
    }
    await xun(recorder.url, "push", scratch.at(repo), "--repo", repo);
    requests[repo] = recorder.requests.splice(0);
  }
  recorder.stop();

  const searches = [];
  for (const args of QUERIES.map((query) => [query].flat())) {
    const { hits } = JSON.parse(await xun(engineUrl, "search", "--json", "--limit", "100", ...args));
    searches.push({
      args,
      hits: hits.map(({ repo, path, kind, encoding, lines }) => ({
        file: `${repo}/${path}`,
        kind,
        encoding,
        ranges: lines.flatMap(({ line, ranges }) => ranges.map(([start, end]) => `${line}:${start}-${end}`)),
      })),
    });
  }
  return { commit: COMMIT, index: INDEX, requests, searches };
}

const engine = process.argv[2] ? { url: process.argv[2] } : await startNode(ENGINES[0]);
const scratch = createFolder();
try {
  const recording = await record(engine.url, scratch);
  const file = path.join(import.meta.dirname, "recording.json");
  fs.writeFileSync(file, JSON.stringify(recording));
  execFileSync("npx", ["prettier", "--write", file], { cwd: PROJECT_ROOT });
} finally {
  scratch.dispose();
  const indexes = await (await fetch(`${engine.url}/${INDEX}-*/_alias`)).json();
  for (const name of Object.keys(indexes)) await fetch(`${engine.url}/${name}`, { method: "DELETE" });
  await engine.stop?.();
}
