import fs from "node:fs";
import path from "node:path";
import { becomes } from "./eventually.cjs";

export const SLOW_DISK_ENV = {
  NODE_OPTIONS: `--require ${JSON.stringify(path.join(import.meta.dirname, "slow-disk-preload.cjs"))}`,
};

/** Keeps the editor from reading a file until `release`. */
export function holdFile(root, name) {
  const hold = path.join(root, `.${name}.held`);
  fs.writeFileSync(hold, "");
  return {
    asked: () => becomes(() => fs.existsSync(`${hold}.asked`), true),
    release: () => fs.rmSync(hold, { force: true }),
  };
}
