// Regexes are limited by CPU time, because wall-clock time also passes while the machine is busy or asleep.
import fs from "node:fs";

/** Linux reports times in hundredths of a second, regardless of the kernel's configuration. */
const MS_PER_TICK = 10;
/** The index of the user time among the fields that follow the thread's name. */
const USER_TIME_FIELD = 11;

const statBuffer = Buffer.alloc(512);

/**
 * Opens a descriptor from which any thread can read the calling thread's CPU time. Returns -1 if the system has none.
 */
export function openThreadStat(): number {
  if (process.platform !== "linux") return -1;
  try {
    return fs.openSync("/proc/thread-self/stat", "r");
  } catch {
    return -1;
  }
}

/**
 * Measures one thread's CPU time. Without a `threadStat`, Node reports only the whole process's, which overcounts
 * while other threads run. So a lap is capped at the elapsed wall-clock time.
 */
export class CpuClock {
  private lapStart = performance.now();
  private cpuMs: number;

  constructor(private readonly threadStat: number) {
    this.cpuMs = this.read();
  }

  /** Returns the CPU milliseconds since the last lap, and starts a new one. */
  lap(): number {
    const cpuMs = this.read();
    const lap = Math.min(cpuMs - this.cpuMs, performance.now() - this.lapStart);
    this.cpuMs = cpuMs;
    this.lapStart = performance.now();
    return lap > 0 ? lap : 0;
  }

  /** User time only: a system that is short of memory charges its paging to whichever thread runs. */
  private read(): number {
    if (this.threadStat < 0) return process.cpuUsage().user / 1000;
    try {
      const length = fs.readSync(this.threadStat, statBuffer, 0, statBuffer.length, 0);
      const stat = statBuffer.toString("latin1", 0, length);
      return MS_PER_TICK * Number(stat.slice(stat.lastIndexOf(")") + 2).split(" ")[USER_TIME_FIELD]);
    } catch {
      // The thread has ended, and its exit event is on the way.
      return NaN;
    }
  }
}
