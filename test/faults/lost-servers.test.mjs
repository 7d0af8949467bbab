// A command beside a server that is dead, hung, of another build, or no server of this user's at all.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect, test } from "vitest";
import { binary } from "../support/binary.mjs";
import { runXun } from "../support/cli.mjs";
import { eventually } from "../support/eventually.mjs";
import { afterTest, linuxTest, startServer, tempFolder } from "../support/fixtures.mjs";
import { manyFiles } from "../support/scratch.mjs";
import { runAlone, runAsking, runServed, SERVED_ENV } from "../support/sharing.mjs";
import { tempProbe } from "./support/fixtures.mjs";

const IMPATIENT = { XUN_SERVER_TIMEOUT_MS: "" };
/** Its listing is far more than the pipes between server, command and reader hold. */
const LONG_FILES = manyFiles(40, (file) => `needle in file ${file}\n`.repeat(3000));

async function serve(files = { "a.txt": "needle" }, serverEnv) {
  const [disk, indexDir, registry] = [tempFolder(files), tempFolder().root, tempFolder().root];
  const env = { XUN_RUNTIME_DIR: registry };
  const server = await startServer({ folders: [disk.root], indexDir, env: { ...env, ...serverEnv } });
  await server.ready();
  const recordFile = path.join(
    registry,
    fs.readdirSync(registry).find((name) => name.endsWith(".json")),
  );
  const search = (...flags) => ["search", ...flags, "--index-dir", indexDir, "needle", disk.root];
  return {
    ...{ disk, server, registry, env, search, recordFile },
    record: JSON.parse(fs.readFileSync(recordFile, "utf8")),
    /** Writes a file, and expects the command to find it by itself. Gives what became of the server. */
    async searchWithout(moreEnv) {
      disk.write("b.txt", "needle");
      const { reports, ...result } = await runAsking(search("-l"), { env: { ...env, ...moreEnv } });
      expect(result).toEqual({ status: 0, stdout: `${disk.at("a.txt")}\n${disk.at("b.txt")}\n`, stderr: "" });
      return reports;
    },
  };
}

test("a killed server is not asked, and its record is removed", async () => {
  const { server, registry, searchWithout } = await serve();
  await server.kill();
  expect(await searchWithout()).toEqual([]);
  expect(fs.readdirSync(registry)).toEqual([]);
});

test("a stopped server is given up on at once", async () => {
  const { server, searchWithout } = await serve();
  process.kill(server.pid, "SIGSTOP");
  expect(await searchWithout(IMPATIENT)).toEqual(["did not answer: it was silent for 400 ms"]);
});

test("a server whose indexer hangs says so, instead of answering from what it had", async () => {
  const probe = tempProbe({ stallsOn: "b.txt" });
  const { searchWithout } = await serve(undefined, probe.env);
  expect(await searchWithout()).toEqual(["did not answer: its index does not follow the files"]);
});

test("a server of another build or time zone is not asked, and a record of another form is passed over", async () => {
  const { record, recordFile, registry, searchWithout } = await serve();
  expect(await searchWithout({ TZ: "Pacific/Chatham" })).toEqual([expect.stringMatching(/time zone/)]);
  const build = fs.readFileSync(path.join(path.dirname(binary()), "build-id.txt"), "utf8");
  fs.writeFileSync(recordFile, JSON.stringify({ ...record, identity: record.identity.replace(build, "0") }));
  for (const [name, text] of Object.entries({ a: "{", b: "null", c: '{"roots":7}' }))
    fs.writeFileSync(path.join(registry, `${name}.json`), text);
  expect(await searchWithout()).toEqual([expect.stringMatching(/another build/)]);
});

/** Starts a listing, calls `interrupt` while the server is in the middle of it, and then reads the rest. */
async function listThrough({ search, env }, interrupt, moreEnv) {
  const child = spawn(process.execPath, [binary(), ...search("--vimgrep")], {
    env: { ...process.env, ...SERVED_ENV, ...env, ...moreEnv },
  });
  afterTest(() => child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stderr.on("data", (text) => (output.stderr += text));
  await once(child.stdout, "readable");
  await interrupt();
  child.stdout.on("data", (text) => (output.stdout += text)).resume();
  const [status] = await once(child, "close");
  return { status, ...output };
}

test.each([
  ["SIGKILL", {}],
  ["SIGSTOP", { XUN_SERVER_TIMEOUT_MS: "5000" }],
])("a listing goes on where it was when its server gets %s", async (signal, env) => {
  const setup = await serve(LONG_FILES);
  const { status, stdout, stderr } = await listThrough(
    setup,
    () => process.kill(setup.server.pid, signal),
    env,
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^xun: server \d+ did not answer: .*\n$/)]);
  expect(stdout === (await runAlone(setup.search("--vimgrep"))).stdout).toBe(true);
});

test("it fails instead if the files have changed, so that what is printed no longer holds", async () => {
  const setup = await serve(LONG_FILES);
  const { status, stderr } = await listThrough(setup, async () => {
    await setup.server.kill();
    setup.disk.write("needle.txt", "needle\n".repeat(3000));
  });
  expect([status, stderr.match(/files have changed since/g)?.length]).toEqual([2, 1]);
});

test("a reader that waits, or is killed, holds up neither the editor nor another command", async () => {
  const setup = await serve(LONG_FILES);
  const { status } = await listThrough(setup, async () => {
    expect(await setup.server.exactPaths("needle", { mode: "regex" })).toHaveLength(40);
    const killed = spawn(process.execPath, [binary(), ...setup.search("--vimgrep")], {
      env: { ...process.env, ...setup.env },
    });
    await once(killed.stdout, "readable");
    killed.kill("SIGKILL");
    killed.stdout.resume();
    expect((await runServed(setup.search("-l", "--regex"), setup)).stdout.split("\n")).toHaveLength(41);
  });
  expect([status, setup.server.logged()]).toEqual([0, ""]);
});

linuxTest("only the user can reach the socket and its record, and no port is open", async () => {
  const { server, record, recordFile } = await serve();
  expect([record.address, recordFile].map((file) => fs.statSync(file).mode & 0o777)).toEqual([0o600, 0o600]);
  const links = fs.readdirSync(`/proc/${server.pid}/fd`).flatMap((fd) => {
    try {
      return /^socket:\[(\d+)\]/.exec(fs.readlinkSync(`/proc/${server.pid}/fd/${fd}`))?.[1] ?? [];
    } catch {
      return []; // A segment's file, closed meanwhile.
    }
  });
  const unixSockets = fs.readFileSync(`/proc/${server.pid}/net/unix`, "utf8").split(/\s+/);
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter((inode) => !unixSockets.includes(inode))).toEqual([]);
});

test("a registry that others can enter is used by neither side", async () => {
  const { disk, registry, env, searchWithout } = await serve();
  fs.chmodSync(registry, 0o755);
  expect(await searchWithout()).toEqual([]);
  expect(await runXun(["watch", disk.root, "--index-dir", tempFolder().root], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${registry} is not a folder that only this user can enter`),
  });
});

test("without the record's key, a client learns nothing and a listener is told nothing", async () => {
  const { record, recordFile, registry, searchWithout } = await serve();
  fs.writeFileSync(recordFile, JSON.stringify({ ...record, clientKey: "0".repeat(32) }));
  expect(await searchWithout()).toEqual([expect.stringMatching(/^did not answer/)]);

  let heard = "";
  const address = path.join(registry, "other.sock");
  const other = net.createServer((socket) => {
    socket.on("data", (bytes) => (heard += bytes)).on("close", () => (heard += "closed"));
    socket.write(Buffer.concat([Buffer.of(0, 32, 0, 0, 0), Buffer.alloc(32, "0")]));
  });
  afterTest(() => other.close());
  await once(other.listen(address), "listening");
  fs.writeFileSync(recordFile, JSON.stringify({ ...record, address }));
  expect(await searchWithout()).toEqual(["did not answer: another program has taken its address"]);
  await eventually(() => expect(heard).toMatch(/closed$/));
  expect(heard).not.toContain("needle");
});
