import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

const CLOSE_TIMEOUT_MS = 10_000;
const IS_WINE = process.platform === "win32" && "WINECONFIGDIR" in process.env;

/**
 * Under Wine the folder stays, and goes with the prefix. When a recursive watch ends, Wine forgets only the first level
 * of subfolders. A new folder that got the inode of a deeper one would count as watched, and report no change.
 */
export function disposeFolder(folder) {
  if (!IS_WINE) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** A temporary folder, filled from `{ path: content }`, with verbs to change it. Its owner calls `dispose`. */
export function createFolder(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "xun-test-")));
  const at = (name = "") => path.join(root, name);
  const withParent = (name) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    return at(name);
  };
  const folder = {
    root,
    at,
    uri: (name) => pathToFileURL(at(name)).href,
    write: (name, content) => fs.writeFileSync(withParent(name), content),
    mkdir: (name) => fs.mkdirSync(at(name), { recursive: true }),
    link(name, target) {
      fs.symlinkSync(target, withParent(name));
      // Wine reports success, and makes nothing.
      fs.lstatSync(at(name));
    },
    move: (from, to) => fs.renameSync(at(from), withParent(to)),
    remove(name) {
      if (process.platform === "win32") emptyFolder(at(name));
      fs.rmSync(at(name), { recursive: true });
    },
    dispose: () => disposeFolder(root),
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}

/** On Windows a deleted file stays in its folder until its last reader, such as the server, has closed it. */
function emptyFolder(location) {
  if (!fs.lstatSync(location).isDirectory()) return;
  for (const name of fs.readdirSync(location)) {
    emptyFolder(path.join(location, name));
    fs.rmSync(path.join(location, name), { recursive: true });
  }
  const deadline = Date.now() + CLOSE_TIMEOUT_MS;
  while (fs.readdirSync(location).length > 0) {
    if (Date.now() > deadline) throw new Error(`A deleted file in ${location} is still open.`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
}

/** `{ path: content }` for `count` files, spread over subfolders. */
export function manyFiles(count, parseContent) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, i) => [`d${i % 16}/${i}.txt`, parseContent(i)]),
  );
}
