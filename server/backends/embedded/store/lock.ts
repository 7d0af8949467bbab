// The write lock is a resource that the operating system releases when its process dies, however it dies: an abstract
// socket on Linux, a named pipe on Windows, and a locked file on macOS and the BSDs. No data is sent over it.
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { errorCode } from "../../../platform/errors";
import { makePrivateFolder, PRIVATE_FILE_MODE } from "../../../platform/private-files";
import { hashPath } from "./location";

export interface Lock {
  release(): Promise<void>;
}

const LOCK_FILE = "lock";
/** The BSDs' flag to open(2), which Node passes on but does not name. */
const O_EXLOCK = 0x20;

/** Returns undefined if the lock is held by another process, or by another engine in this one. */
export async function tryLock(indexPath: string): Promise<Lock | undefined> {
  const name = `xun-search-${hashPath(indexPath)}`;
  try {
    if (process.platform === "linux") return await listenOn(`\0${name}`);
    return process.platform === "win32" ? await listenOn(`\\\\.\\pipe\\${name}`) : lockFile(indexPath);
  } catch (error) {
    if (errorCode(error) === "EADDRINUSE" || errorCode(error) === "EAGAIN") return undefined;
    throw error;
  }
}

function listenOn(name: string): Promise<Lock> {
  return new Promise((resolve, reject) => {
    const server = net.createServer((socket) => socket.destroy()).unref();
    const release = (): Promise<void> => new Promise((closed) => server.close(() => closed()));
    server.on("error", reject).listen(name, () => resolve({ release }));
  });
}

function lockFile(indexPath: string): Lock | undefined {
  const { O_CREAT, O_NONBLOCK, O_RDWR } = fs.constants;
  const file = path.join(indexPath, LOCK_FILE);
  makePrivateFolder(indexPath);
  const descriptor = fs.openSync(file, O_CREAT | O_RDWR | O_NONBLOCK | O_EXLOCK, PRIVATE_FILE_MODE);
  // The previous owner unlinks the file on release, and a lock on an unlinked file excludes nobody.
  const isLinked = (): boolean => fs.fstatSync(descriptor).nlink > 0;
  if (!isLinked()) {
    fs.closeSync(descriptor);
    return undefined;
  }
  return {
    async release() {
      if (isLinked()) await fs.promises.unlink(file).catch(() => undefined);
      fs.closeSync(descriptor);
    },
  };
}
