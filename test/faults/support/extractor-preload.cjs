// Loaded into every process and thread. In an extractor it logs each file, and acts on its name.
const fs = require("node:fs");
const path = require("node:path");

const control = process.env.XUN_TEST_CONTROL;
const { openSync } = fs;
const ACTIONS = {
  "crash.docx": () => process.kill(process.pid, "SIGKILL"),
  "slow.docx": () => {
    while (!fs.existsSync(path.join(control, "go")))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  },
  "buffers.docx": () => {
    for (const kept = []; ;) kept.push(Buffer.alloc(1 << 20, 1));
  },
};

// A thread inherits the environment of the one that starts it.
if (process.argv[1]?.endsWith("extractor.mjs")) process.env.XUN_TEST_IN_EXTRACTOR = "1";
if (process.env.XUN_TEST_IN_EXTRACTOR) {
  fs.openSync = (file, ...rest) => {
    const name = path.basename(String(file));
    if (name.endsWith(".docx")) fs.appendFileSync(path.join(control, "log"), `${name}\n`);
    ACTIONS[name]?.();
    return openSync(file, ...rest);
  };
}
