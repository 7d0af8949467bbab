import { isStillHeld } from "../../documents/loader";
import { toFsPath } from "../../platform/paths";

const MIN_BACKOFF_MS = 250;
const MAX_BACKOFF_MS = 10_000;

/** Waits for the files that another program held when they were to be indexed. Letting go sends no event. */
export class HeldFileWatch {
  private readonly paths = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly root: string,
    private readonly onReleased: (paths: ReadonlySet<string>) => void,
  ) {}

  add(path: string): void {
    if (this.paths.has(path)) return;
    this.paths.add(path);
    this.scheduleCheck(MIN_BACKOFF_MS);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private scheduleCheck(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const released = new Set([...this.paths].filter((path) => !isStillHeld(toFsPath(this.root, path))));
      for (const path of released) this.paths.delete(path);
      if (released.size > 0) this.onReleased(released);
      if (this.paths.size > 0) this.scheduleCheck(Math.min(2 * delayMs, MAX_BACKOFF_MS));
    }, delayMs).unref();
  }
}
