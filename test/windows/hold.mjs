// Holds files as a reader or a virus scanner would.
import fs from "node:fs";
import { afterTest } from "../support/fixtures.mjs";

/** libuv's flag to open a file and share it with nobody, which Node passes on but does not name. */
export const EXCLUSIVE = 0x10000000;

/** Gives the function that lets go. */
export function hold(file, flags) {
  let descriptor = fs.openSync(file, flags);
  const release = () => {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    descriptor = undefined;
  };
  afterTest(release);
  return release;
}
