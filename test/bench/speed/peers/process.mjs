// What fff and Zoekt share: each is installed into the cache, and answers in a process of its own.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { residentBytes } from "../../../support/processes.mjs";
import { note } from "../report.mjs";

/** Files on a first page, as in Xun. */
export const PAGE = 20;

/** Returns the folder `name` of the cache, in which `install` has once been through. It is given a way to run there. */
export function installOnce(cache, name, install) {
  const folder = path.join(cache, name);
  const installed = path.join(folder, "installed");
  if (!fs.existsSync(installed)) {
    note(`installing ${name} into ${cache}`);
    fs.rmSync(folder, { recursive: true, force: true });
    fs.mkdirSync(folder);
    install(
      (command, ...args) => execFileSync(command, args, { cwd: folder, stdio: ["ignore", 2, 2] }),
      folder,
    );
    fs.writeFileSync(installed, "");
  }
  return folder;
}

/** Gives `job` to a program as a line of JSON. Returns the line that it answers, and its memory at that moment. */
export async function askProcess(command, args, job) {
  const child = spawn(command, args);
  const closed = once(child, "close");
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  child.stdin.write(`${JSON.stringify(job)}\n`);
  for await (const line of readline.createInterface({ input: child.stdout })) {
    const answer = { ...JSON.parse(line), residentBytes: residentBytes(child.pid) };
    child.stdin.end();
    await closed;
    return answer;
  }
  throw new Error(`${command} ended with ${(await closed)[0]}: ${stderr}`);
}
