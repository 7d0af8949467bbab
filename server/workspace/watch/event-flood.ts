/**
 * Far below inotify's default queue of 16,384, and about where a crawl gets cheaper than single looks. macOS
 * does not say how long its queue is, so there the bar is lower.
 */
const FLOOD_EVENTS = process.platform === "darwin" ? 500 : 2000;
const MACOS_SPAN_MS = 1000;

/**
 * When the system's queue overflows it drops events, and on Linux and macOS libuv drops the notice of that. So
 * very many events at once are the sign that some may be lost. libuv drains inotify's queue in one turn of the
 * event loop, while macOS hands events over in batches, which are counted for a second.
 */
class EventFlood {
  readonly listeners = new Set<() => void>();
  private events = 0;

  count(events: number): void {
    // Windows reports an overflow itself.
    if (process.platform === "win32") return;
    if (this.events === 0) {
      if (process.platform === "darwin") setTimeout(() => this.endSpan(), MACOS_SPAN_MS).unref();
      else setImmediate(() => this.endSpan());
    }
    this.events += events;
  }

  private endSpan(): void {
    const flooded = this.events >= FLOOD_EVENTS;
    this.events = 0;
    if (flooded) for (const listener of this.listeners) listener();
  }
}

/** One for the thread, as the kernel's queue is: a flood in one workspace folder loses the events of all. */
export const THREAD_FLOOD = new EventFlood();
