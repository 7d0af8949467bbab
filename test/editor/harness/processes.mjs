import assert from "node:assert/strict";
import { run } from "../../../scripts/setup/programs.mjs";

/** The ids of the Xun servers that an editor of the tests has started. */
export function findServers(editor) {
  return run("ps", ["-A", "-ww", "-o", "pid=,args="], { quiet: true })
    .split("\n")
    .filter((line) => line.includes(editor.extensions) && line.includes("xun.js serve"))
    .map((line) => parseInt(line));
}

/** Stops the editor's extension host while `act` runs, as a busy machine or another extension would. */
export async function whileHostIsBusy(editor, act) {
  const ps = (field, pid) => run("ps", ["-ww", "-o", `${field}=`, "-p", String(pid)], { quiet: true });
  // A server that outlives its host is adopted by a process that is not ours to stop.
  const hosts = findServers(editor)
    .map((server) => parseInt(ps("ppid", server)))
    .filter((parent) => ps("args", parent).includes("--type=extensionHost"));
  assert.notDeepEqual(hosts, []);
  for (const pid of hosts) process.kill(pid, "SIGSTOP");
  try {
    await act();
  } finally {
    for (const pid of hosts) process.kill(pid, "SIGCONT");
  }
}
