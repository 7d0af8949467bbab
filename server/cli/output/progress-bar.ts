import type { Progress } from "../../../shared/status";
import type { Log } from "../../platform/errors";
import { ERASE_LINE } from "../../platform/standard-streams";
import type { Terminal } from "./terminal";

const REDRAW_MS = 100;
const WIDTH = 30;

/** A one-line bar on standard error, drawn only on a terminal and only for work that takes a while. */
export class ProgressBar {
  private drawn = false;

  constructor(private readonly terminal: Terminal) {}

  async showWhile(getProgress: () => Progress | undefined, work: () => Promise<void>): Promise<void> {
    const { stderr, isDumb } = this.terminal.traits;
    const wanted = stderr.isTTY && !isDumb;
    const timer = wanted ? setInterval(() => this.draw(getProgress()), REDRAW_MS) : undefined;
    try {
      await work();
    } finally {
      clearInterval(timer);
      this.erase();
    }
  }

  /** Prints only warnings, on a line of their own. */
  readonly log: Log = (level, message) => {
    if (level !== "warning") return;
    this.erase();
    this.terminal.printMessage(message);
  };

  erase(): void {
    if (this.drawn) this.terminal.streams.writeProgress(ERASE_LINE);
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
    const { columns = 0 } = this.terminal.traits.stderr;
    const line = `Indexing [${bar}] ${done}/${total} files`.slice(0, (columns || 80) - 1);
    this.terminal.streams.writeProgress(ERASE_LINE + line);
    this.drawn = true;
  }
}
