import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";

const SIZES = [0, 100, 1 << 18, (1 << 18) + 4, 3_000_004];

/** A copy of its own, as on Linux with this limit on addresses. */
function load(limit = "unlimited") {
  vi.spyOn(process, "platform", "get").mockReturnValue("linux");
  vi.spyOn(process, "arch", "get").mockReturnValue("x64");
  const read = fs.readFileSync;
  vi.spyOn(fs, "readFileSync").mockImplementation((file, ...rest) =>
    file === "/proc/self/limits"
      ? `Max address space    ${limit}    unlimited    bytes\n`
      : read(file, ...rest),
  );
  vi.resetModules();
  return import("../../../server/platform/memory");
}

function expectSoundBuffers({ zeroedBytes, zeroedInts, sharedBytes, addGcPressure }) {
  for (const size of SIZES) {
    for (const array of [zeroedBytes(size), zeroedInts(size / 4), sharedBytes(size)]) {
      expect(array.byteLength).toBe(size);
      expect(array.some((value) => value !== 0)).toBe(false);
    }
    const shared = addGcPressure(sharedBytes(size));
    const seenByAnother = structuredClone(shared);
    expect(shared.fill(7).equals(seenByAnother)).toBe(true);
  }
}

afterEach(() => vi.restoreAllMocks());

test("buffers are zeroed and of the size asked for, and the large ones are whole pages", async () => {
  const memory = await load();
  expectSoundBuffers(memory);
  expect(memory.zeroedBytes(300_000).buffer.byteLength).toBe(5 << 16);
});

test("where the system refuses pages, it is asked once and ordinary memory serves", async () => {
  const refusal = vi.spyOn(WebAssembly, "Memory").mockImplementation(function () {
    throw new RangeError("could not allocate memory");
  });
  expectSoundBuffers(await load());
  expect(refusal).toHaveBeenCalledTimes(1);
});

test("under a limit on addresses none are reserved", async () => {
  const { zeroedBytes } = await load("16000000000");
  expect(zeroedBytes(300_000).buffer.byteLength).toBe(300_000);
});
