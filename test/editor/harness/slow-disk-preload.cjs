// Loaded into code-server, to make it open files as slowly as a test likes: FILE stays shut while `.FILE.held` is
// beside it. Xun's own server reads at full speed.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");

async function released(file) {
  if (typeof file !== "string") return;
  const hold = path.join(path.dirname(file), `.${path.basename(file)}.held`);
  if (fs.existsSync(hold)) fs.writeFileSync(`${hold}.asked`, "");
  while (fs.existsSync(hold)) await sleep(20);
}

if (process.argv[1]?.includes("code-server")) {
  const { open } = fs;
  const { readFile } = fs.promises;
  fs.open = (file, ...rest) => void released(file).then(() => open(file, ...rest));
  fs.promises.readFile = (file, ...rest) => released(file).then(() => readFile(file, ...rest));
  syncBuiltinESMExports();
}
