import { isStillHeld } from "../../documents/loader";
import { toFsPath } from "../../platform/paths";

const FIRST_CHECK_MS = 250;
const LAST_CHECK_MS = 10_000;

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
    this.checkIn(FIRST_CHECK_MS);
  }

  close(): void {
    clearTimeout(this.timer);
  }

  private checkIn(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const released = new Set([...this.paths].filter((path) => !isStillHeld(toFsPath(this.root, path))));
      for (const path of released) this.paths.delete(path);
      if (released.size > 0) this.onReleased(released);
      if (this.paths.size > 0) this.checkIn(Math.min(2 * delayMs, LAST_CHECK_MS));
    }, delayMs).unref();
  }
}
