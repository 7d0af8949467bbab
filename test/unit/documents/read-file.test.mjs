import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { readBytes } from "../../../server/documents/read-file.ts";

const MB = 1024 * 1024;
const NOT_REGULAR = { skipped: "not a regular file" };
let folder;
let file;

beforeEach(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), "xun-read-"));
  file = path.join(folder, "file");
});

afterEach(() => {
  vi.restoreAllMocks();
  fs.rmSync(folder, { recursive: true });
});

/** Changes the file between the look at its size and the first read. */
function afterStat(change) {
  const { fstatSync } = fs;
  vi.spyOn(fs, "fstatSync").mockImplementationOnce((descriptor) => {
    const stats = fstatSync(descriptor);
    change();
    return stats;
  });
}

describe("readBytes", () => {
  it.each([0, 1, 63, 64, 65, MB])(
    "reads a file of %i bytes whole, whether or not it fits the scratch",
    (size) => {
      const content = Buffer.alloc(size, "some text\n");
      fs.writeFileSync(file, content);
      expect(readBytes(file, MB, Buffer.alloc(64)).bytes.equals(content)).toBe(true);
    },
  );

  it("reads a small file into the scratch with one call", () => {
    fs.writeFileSync(file, "needle");
    const scratch = Buffer.alloc(64);
    const read = vi.spyOn(fs, "readSync");
    expect(readBytes(file, MB, scratch).bytes.buffer).toBe(scratch.buffer);
    expect(read).toHaveBeenCalledOnce();
  });

  it("takes a name that is not UTF-8", () => {
    const name = Buffer.concat([Buffer.from(file), Buffer.of(0xb6, 0xa9)]);
    fs.writeFileSync(name, "needle");
    expect(readBytes(name, MB).bytes.toString()).toBe("needle");
  });

  it.each([
    ["grows", () => fs.appendFileSync(file, "x".repeat(50_000)), `needle${"x".repeat(50_000)}`],
    ["shrinks", () => fs.truncateSync(file, 3), "nee"],
    ["is deleted", () => fs.rmSync(file), "needle"],
  ])("copes with a file that %s while it is read", (_, change, text) => {
    fs.writeFileSync(file, "needle");
    afterStat(change);
    expect(readBytes(file, MB).bytes.toString()).toBe(text);
  });

  it("stops at the limit in a file that grows past it", () => {
    fs.writeFileSync(file, "needle");
    afterStat(() => fs.truncateSync(file, 3 * MB));
    expect(readBytes(file, MB)).toEqual({ skipped: "too large: 3 MB, over the limit of 1 MB" });
  });

  it.each([
    [70 * MB, 64 * MB, "70 MB, over the limit of 64 MB"],
    [MB + 1, MB, "1.1 MB, over the limit of 1 MB"],
    [2048, 100, "2 KB, over the limit of 100 bytes"],
  ])("skips %i bytes at a limit of %i", (size, limit, reason) => {
    fs.writeFileSync(file, "");
    fs.truncateSync(file, size);
    expect(readBytes(file, limit)).toEqual({ skipped: `too large: ${reason}` });
  });

  it("reads only the start of a large binary", () => {
    fs.writeFileSync(file, Buffer.alloc(MB, "\x7fELF\0\0\0\0"));
    const read = vi.spyOn(fs, "readSync");
    expect(readBytes(file, MB)).toEqual({ skipped: "binary" });
    expect(read.mock.results.map((result) => result.value)).toEqual([8192]);
  });

  it.each(["", "\ufeff"])("does not take large UTF-16 for a binary (mark: %j)", (mark) => {
    const content = Buffer.from(mark + "some text\n".repeat(30_000), "utf16le");
    fs.writeFileSync(file, content);
    expect(readBytes(file, MB).bytes.equals(content)).toBe(true);
  });

  it("finds nothing where a file, its folder or a link's target has gone", () => {
    expect(readBytes(file, MB)).toBeUndefined();
    fs.symlinkSync(file, path.join(folder, "link"));
    expect(readBytes(path.join(folder, "link"), MB)).toBeUndefined();
    fs.writeFileSync(file, "");
    expect(readBytes(path.join(file, "child"), MB)).toBeUndefined();
  });

  it("skips a folder, and a FIFO without waiting for a writer", () => {
    execFileSync("mkfifo", [file]);
    expect([readBytes(folder, MB), readBytes(file, MB)]).toEqual([NOT_REGULAR, NOT_REGULAR]);
  });

  it("skips a socket", async ({ onTestFinished }) => {
    const server = net.createServer().listen(file);
    onTestFinished(() => void server.close());
    await once(server, "listening");
    expect(readBytes(file, MB)).toEqual(NOT_REGULAR);
  });

  it("names the cause of a link loop", () => {
    fs.symlinkSync(file, file);
    expect(readBytes(file, MB)).toEqual({ skipped: "unreadable: too many symbolic links encountered" });
  });

  it("names the cause of a failed read, and closes the file", () => {
    fs.writeFileSync(file, "needle");
    // Injected, because no mode keeps root out, and CI may run as root.
    vi.spyOn(fs, "readSync").mockImplementationOnce(() => {
      throw Object.assign(new Error("EACCES"), { code: "EACCES", errno: -os.constants.errno.EACCES });
    });
    const close = vi.spyOn(fs, "closeSync");
    expect(readBytes(file, MB)).toEqual({ skipped: "unreadable: permission denied" });
    expect(close).toHaveBeenCalledOnce();
  });
});
