// Runs first in each thread of a server under test. It plays two things that cannot be had here: a Windows on which
// the drive of the temporary folder is a mapped share, and VS Code's Node, which refuses a share that is not allowed.
// No path on the share ever reaches the system.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import os from "node:os";

const DRIVE = new RegExp(`^${os.tmpdir()[0]}:`, "i");
const SHARE = "\\\\nas.invalid\\share";
const isOnShare = (location) => String(location).includes("nas.invalid");

function refusing(original) {
  return (location, ...rest) => {
    if (!isOnShare(location)) return original(location, ...rest);
    const message = "UNC host 'nas.invalid' access is not allowed";
    throw Object.assign(new Error(message), { code: "ERR_UNC_HOST_NOT_ALLOWED" });
  };
}

const { existsSync, realpathSync } = fs;
const native = refusing(realpathSync.native);
for (const owner of [fs, fs.promises]) {
  for (const [name, value] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
    if (/^[a-z]/.test(name) && typeof value.value === "function") owner[name] = refusing(value.value);
  }
}
fs.existsSync = (location) => !isOnShare(location) && existsSync(location);
fs.realpathSync.native = (location, encoding) => {
  const real = native(location).replace(DRIVE, SHARE);
  return encoding === "buffer" ? Buffer.from(real) : real;
};
syncBuiltinESMExports();
