import type { Progress } from "../../../shared/status";

const REDRAW_MS = 100;
const WIDTH = 30;
const ERASE_LINE = "\r\x1b[K";

/** A one-line bar on standard error, drawn only on a terminal and only for work that takes a while. */
export class ProgressBar {
  private drawn = false;

  async showWhile(getProgress: () => Progress | undefined, work: () => Promise<void>): Promise<void> {
    const wanted = process.stderr.isTTY && process.env.TERM !== "dumb";
    const timer = wanted ? setInterval(() => this.draw(getProgress()), REDRAW_MS) : undefined;
    try {
      await work();
    } finally {
      clearInterval(timer);
      this.erase();
    }
  }

  erase(): void {
    if (this.drawn) process.stderr.write(ERASE_LINE);
    this.drawn = false;
  }

  private draw(progress: Progress | undefined): void {
    if (!progress?.total) {
      this.erase();
      return;
    }
    const { done, total } = progress;
    const bar = "#".repeat(Math.floor(WIDTH * Math.min(1, done / total))).padEnd(WIDTH, "-");
    // A line that wraps could not be erased. A terminal without a size reports 0 columns.
    const line = `Indexing [${bar}] ${done}/${total} files`.slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(ERASE_LINE + line);
    this.drawn = true;
  }
}
