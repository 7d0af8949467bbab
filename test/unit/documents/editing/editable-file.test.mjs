import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { EditableFile } from "../../../../server/documents/editing/editable-file";
import { afterTest, tempFolder } from "../../../support/fixtures.mjs";

const OLD = "0123456789";
const NEW_TEXTS = ["abcd", "abcdefghij", "abcdefghijklmnop"];

/** Lets each write take three bytes, and fails those of the calls that `fails` picks by their number. */
function breakDisk(fails) {
  let calls = 0;
  for (const name of ["writeSync", "ftruncateSync", "closeSync"]) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      // A close that fails has released its descriptor all the same.
      if (name === "closeSync") real(...args);
      if (fails(calls++)) throw Object.assign(new Error("full"), { code: "ENOSPC" });
      if (name === "writeSync") args[3] = Math.min(args[3], 3);
      return name === "closeSync" ? undefined : real(...args);
    });
  }
  afterTest(() => vi.restoreAllMocks());
}

/** Resolves with the refusal, if any. */
async function overwrite(location, text, fails) {
  const file = await EditableFile.read(location);
  breakDisk(fails);
  const refusal = await file
    .overwrite(Buffer.from(text))
    .catch(({ message, isDamaged }) => (isDamaged ? `Damaged: ${message}` : message));
  vi.restoreAllMocks();
  return refusal;
}

test.each(NEW_TEXTS)("whichever step of writing %s fails, the old content is put back", async (text) => {
  const location = tempFolder({ a: OLD }).at("a");
  let step = 0;
  for (let refusal; (refusal = await overwrite(location, text, (call) => call === step)); step++)
    expect([refusal, fs.readFileSync(location, "utf8")]).toEqual(["the disk is full", OLD]);
  expect(step).toBeGreaterThan(3);
  expect(fs.readFileSync(location, "utf8")).toBe(text);
});

test("content that cannot be put back is saved, and the refusal says where", async () => {
  // The second write fails, and after the close, so does the first write of the repair.
  const refusal = await overwrite(tempFolder({ a: OLD }).at("a"), "abcd", (call) => call === 1 || call === 3);
  const [, copy] = /^Damaged: the disk is full, and it may be damaged.*a copy of that is in (.+)$/.exec(
    refusal,
  );
  afterTest(() => fs.rmSync(path.dirname(copy), { recursive: true }));
  expect(fs.readFileSync(copy, "utf8")).toBe(OLD);
});

test("a file that another program writes after it was read is left alone", async () => {
  const disk = tempFolder({ a: OLD });
  const file = await EditableFile.read(disk.at("a"));
  disk.write("a", "theirs");
  await expect(file.overwrite(Buffer.from("ours"))).rejects.toThrow("it has changed since the search");
  expect(fs.readFileSync(disk.at("a"), "utf8")).toBe("theirs");
});
