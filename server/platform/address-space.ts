// V8 reserves 10 GB of addresses for each WebAssembly memory, so that the processor checks its bounds. Under
// `ulimit -v` there are not that many. Node can check bounds in code instead, but only if it is told so at its start.
import fs from "node:fs";

const CHECK_BOUNDS_IN_CODE = "--disable-wasm-trap-handler";
const MAX_PAGES_FLAG = "--wasm-max-mem-pages";
const PAGE_BYTES = 1 << 16;
const MAX_PAGES = 1 << 16;
/** Each thread has up to four WebAssembly memories. */
const EXPECTED_MEMORIES = 16;
const FORWARDED_SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"] as const;

/** For every worker. By default each reserves 512 MB of addresses for its few megabytes of compiled code. */
export const CODE_RANGE_LIMIT = { codeRangeSizeMb: 64 };

/**
 * The flags that a Node process needs to run WebAssembly here: none, unless the address space is limited. A memory
 * still reserves all that it may grow to, so half of the limit is divided among them.
 */
export function findAddressSpaceFlags(memories: number): string[] {
  const limit = readAddressSpaceLimit();
  if (limit === undefined) return [];
  const pages = Math.min(Math.floor(limit / 2 / memories / PAGE_BYTES), MAX_PAGES);
  return [CHECK_BOUNDS_IN_CODE, `${MAX_PAGES_FLAG}=${pages}`];
}

/**
 * If this process lacks those flags, runs its program again with them, and returns true. The caller must then do
 * nothing more: this process only passes signals on, and ends as the other does.
 */
export async function restartIfAddressSpaceIsLimited(): Promise<boolean> {
  const flags = findAddressSpaceFlags(EXPECTED_MEMORIES);
  if (flags.length === 0) return false;
  if (process.execArgv.includes(CHECK_BOUNDS_IN_CODE)) {
    // The channel closes with the first process, even if that is killed.
    process.on("disconnect", () => process.kill(process.pid, "SIGKILL")).channel?.unref();
    return false;
  }
  const { fork } = await import("node:child_process");
  const child = fork(process.argv[1], process.argv.slice(2), {
    execArgv: [...flags, ...process.execArgv],
    // glibc reserves 64 MB for each thread's arena.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
  });
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on("exit", (status, signal) => {
    process.exitCode = status ?? 1;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
  return true;
}

/** In bytes. Only Linux enforces such a limit. */
function readAddressSpaceLimit(): number | undefined {
  if (process.platform !== "linux") return undefined;
  try {
    const bytes = /^Max address space +(\d+)/m.exec(fs.readFileSync("/proc/self/limits", "utf8"))?.[1];
    return bytes === undefined ? undefined : Number(bytes);
  } catch {
    // A sandbox may have no /proc.
    return undefined;
  }
}
