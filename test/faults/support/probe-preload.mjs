// Runs first in each thread and child of a server under test. It keeps a journal, and causes these faults:
//   killAtStep   SIGKILL at that step of changing the index's files, be it halfway through a write
//   throwsOn     an error when the file of that name is read to be indexed
//   crashesOn    an uncaught error in the thread that first reads the file of that name
//   crashesAgain with crashesOn: in each later thread that reads it too
//   stallsOn     reading the file of that name waits until `${journal}.go` exists
import fs from "node:fs";
import path from "node:path";
import { isMainThread } from "node:worker_threads";

const { journal, killAtStep, throwsOn, crashesOn, crashesAgain, stallsOn } = JSON.parse(
  process.env.XUN_TEST_PROBE,
);
const journalFile = fs.openSync(journal, "a");
const note = (line) => fs.writeSync(journalFile, `${line}\n`);
const pause = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

function before(owner, name, act) {
  const original = owner[name];
  owner[name] = (...args) => {
    act(...args);
    return original(...args);
  };
}

let steps = 0;
function step(lastAct) {
  if (++steps !== killAtStep) return;
  lastAct?.();
  process.kill(process.pid, "SIGKILL");
  pause(Infinity);
}

function onOpen(file) {
  const name = path.basename(String(file));
  if (name.endsWith(".txt")) note(`indexed ${file}`);
  if (name === throwsOn) throw new RangeError("Invalid string length");
  while (name === stallsOn && !fs.existsSync(`${journal}.go`)) pause(10);
  if (name !== crashesOn || (!crashesAgain && fs.existsSync(`${journal}.crashed`))) return;
  fs.writeFileSync(`${journal}.crashed`, "");
  const error = new Error("a fault in a library");
  // This is how Node itself ends a thread whose error nothing has caught.
  process._fatalException(error);
}

if (isMainThread) note(`process ${process.pid}`);
// A verifier thread reads files to search them, not to index them.
else if (path.basename(process.argv[1]) !== "verifier.mjs") {
  before(fs.promises, "writeFile", (file, data) =>
    step(() => fs.writeFileSync(file, data.slice(0, data.length >> 1))),
  );
  before(fs.promises, "rename", () => step());
  before(fs, "unlinkSync", () => step());
  before(fs, "openSync", onOpen);
}
