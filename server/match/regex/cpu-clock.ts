// A regex is charged the processor time that it gets. Time passes for nothing while the machine is busy or asleep.
import fs from "node:fs";

/** Linux reports times in hundredths of a second, however its kernel is set up. */
const MS_PER_TICK = 10;
/** Where the user time stands among the fields that follow the thread's name. */
const USER_TIME_FIELD = 11;

const statBuffer = Buffer.alloc(512);

/** A descriptor by which any thread can read the calling thread's times, or -1 if the system has none. */
export function openThreadStat(): number {
  if (process.platform !== "linux") return -1;
  try {
    return fs.openSync("/proc/thread-self/stat", "r");
  } catch {
    return -1;
  }
}

/**
 * Measures one thread's work. Without its `threadStat`, Node can tell only that of the whole process, which is too
 * much while other threads work too. So a lap is never longer than the time that has passed.
 */
export class CpuClock {
  private lapStart = performance.now();
  private cpuMs: number;

  constructor(private readonly threadStat: number) {
    this.cpuMs = this.read();
  }

  /** The most that `lap` can give now. This costs far less to find. */
  get elapsed(): number {
    return performance.now() - this.lapStart;
  }

  /** Milliseconds of work since the last lap. */
  lap(): number {
    const cpuMs = this.read();
    const lap = Math.min(cpuMs - this.cpuMs, this.elapsed);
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
