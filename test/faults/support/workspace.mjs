import fs from "node:fs";
import { createFolder } from "../../support/scratch.mjs";
import { checkAgainstScan, generateText } from "./texts.mjs";

const BALLAST_FILES = 12;
const BALLAST_BYTES = 8 * 2 ** 20;

/** A folder of random texts that knows what each file holds. Its owner calls `disk.dispose`. */
export class Workspace {
  disk = createFolder();
  files = new Map();

  constructor(random, fileCount) {
    this.random = random;
    for (let i = 0; i < fileCount; i++) this.write(`d${i % BALLAST_FILES}/${i}.txt`);
  }

  /** Work is shared out by file size, so empty binaries make a build use threads and several batches, yet be quick. */
  addBallast() {
    for (let i = 0; i < BALLAST_FILES; i++) {
      this.disk.write(`d${i}/ballast.bin`, "");
      fs.truncateSync(this.disk.at(`d${i}/ballast.bin`), BALLAST_BYTES);
    }
    return this;
  }

  write(path, text = generateText(this.random)) {
    this.disk.write(path, text);
    this.files.set(path, text);
  }

  remove(path) {
    this.disk.remove(path);
    this.files.delete(path);
  }

  anyPath() {
    return this.random.pick([...this.files.keys()]);
  }

  /** Asserts that a server's answers are those of a scan. */
  check(server, queries = 8) {
    return checkAgainstScan(server, this.files, this.random, queries);
  }
}
