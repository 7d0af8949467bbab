// The real watcher on a copy of the sources. Its output is read by the patterns of .vscode/tasks.json.
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../support/binary.mjs";
import { afterTest } from "../../support/fixtures.mjs";
import { copyOfProject } from "../../support/project-copy.mjs";

const readJson = (name) => JSON.parse(fs.readFileSync(path.join(PROJECT_ROOT, name), "utf8"));
const TASK = readJson(".vscode/tasks.json").tasks.find(({ label }) => label === "Watch");
const { pattern, background } = TASK.problemMatcher;

function hashesOfDist(project) {
  const files = fs
    .readdirSync(project.at("dist"), { recursive: true })
    .filter((name) => fs.statSync(project.at(`dist/${name}`)).isFile());
  const hashFile = (name) =>
    createHash("sha1")
      .update(fs.readFileSync(project.at(`dist/${name}`)))
      .digest("hex");
  return Object.fromEntries(files.map((name) => [name, hashFile(name)]));
}

function problemIn(line) {
  const match = new RegExp(pattern.regexp).exec(line);
  const fields = ["file", "line", "column", "severity", "message"];
  return match ? Object.fromEntries(fields.map((field) => [field, match[pattern[field]]])) : line;
}

function startWatcher(project) {
  // In a group of its own, which can be signalled as a terminal does at Ctrl+C.
  const child = spawn(process.execPath, TASK.args, { cwd: project.root, detached: true });
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  // esbuild's process shares the watcher's stderr, so this waits for the end of both.
  const ended = once(child, "close").then(([status]) => ({ status, stderr }));
  afterTest(() => (child.kill("SIGKILL"), ended));
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function nextLine() {
    const { value, done } = await lines.next();
    if (done) throw new Error(`The watcher has ended: ${JSON.stringify(await ended)}`);
    return value;
  }
  return {
    /** Waits for the next build, and gives its problems. */
    async nextBuild() {
      expect(await nextLine()).toMatch(new RegExp(background.beginsPattern));
      const problems = [];
      for (let line; !new RegExp(background.endsPattern).test((line = await nextLine()));) {
        problems.push(problemIn(line));
      }
      return problems;
    },
    interrupt: () => (process.kill(-child.pid, "SIGINT"), ended),
  };
}

test("follows edits and entry files, writes what a build would, and ends at Ctrl+C", async () => {
  const project = copyOfProject();
  const watcher = startWatcher(project);
  expect(await watcher.nextBuild()).toEqual([]);

  project.save("client/extension.ts", `${project.read("client/extension.ts")}console.log("an edit");`);
  expect(await watcher.nextBuild()).toEqual([]);
  expect(project.read("dist/extension.js")).toContain("an edit");

  project.save("server/new/first.entry.ts", 'console.log("a thread");');
  expect(await watcher.nextBuild()).toEqual([]);
  expect(project.read("dist/first.mjs")).toContain("a thread");

  project.remove("server/new");
  expect(await watcher.nextBuild()).toEqual([]);
  expect(hashesOfDist(project)).not.toHaveProperty(["first.mjs"]);

  expect(await watcher.interrupt()).toEqual({ status: 0, stderr: "" });
  const watched = hashesOfDist(project);
  project.remove("dist");
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: project.root });
  expect(watched).toEqual(hashesOfDist(project));
});

test("names the place of a syntax error, keeps all of the last good build, and recovers", async () => {
  const project = copyOfProject();
  const watcher = startWatcher(project);
  expect(await watcher.nextBuild()).toEqual([]);
  const good = hashesOfDist(project);

  // Both the server and the extension import it.
  const file = "shared/settings.ts";
  const source = project.read(file);
  const error = { file, line: "2", column: "12", severity: "error", message: 'Unexpected ";"' };
  project.save(file, `\nconst 连接 = ;\n${source}`);
  expect(await watcher.nextBuild()).toEqual([error]);

  // The webview's bundle is sound, but must not get ahead of the others.
  const style = "client/query-box/webview/style.css";
  project.save(style, `${project.read(style)}.edited { color: red }`);
  expect(await watcher.nextBuild()).toEqual([error]);
  expect(hashesOfDist(project)).toEqual(good);

  project.save(file, source);
  expect(await watcher.nextBuild()).toEqual([]);
  expect(project.read("dist/webview/query-box.css")).toContain(".edited");
});
