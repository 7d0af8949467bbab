/**
 * Far below inotify's default queue of 16,384, and about where a crawl gets cheaper than single looks. macOS
 * does not say how long its queue is, so there the bar is lower.
 */
const OVERFLOW_EVENTS = process.platform === "darwin" ? 500 : 2000;
const MACOS_WINDOW_MS = 1000;

/**
 * When the system's queue overflows it drops events, and on Linux and macOS libuv drops the notice of that. So
 * very many events at once are the sign that some may be lost. libuv drains inotify's queue in one turn of the
 * event loop, while macOS hands events over in batches, which are counted for a second.
 */
class OverflowDetector {
  readonly listeners = new Set<() => void>();
  private events = 0;

  count(events: number): void {
    // Windows reports an overflow itself.
    if (process.platform === "win32") return;
    if (this.events === 0) {
      if (process.platform === "darwin") setTimeout(() => this.endWindow(), MACOS_WINDOW_MS).unref();
      else setImmediate(() => this.endWindow());
    }
    this.events += events;
  }

  private endWindow(): void {
    const mayHaveOverflowed = this.events >= OVERFLOW_EVENTS;
    this.events = 0;
    if (mayHaveOverflowed) for (const listener of this.listeners) listener();
  }
}

/** One for the thread, as the kernel's queue is: a flood in one workspace folder loses the events of all. */
export const overflowDetector = new OverflowDetector();
