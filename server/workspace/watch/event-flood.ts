/** Far below inotify's default queue of 16,384, and about where a crawl gets cheaper than single looks. */
const FLOOD_EVENTS = 2000;

/**
 * When inotify's queue overflows it drops events, and libuv drops the notice of that. But libuv drains the queue
 * in one turn of the event loop, so a turn with very many events is the sign that some may be lost.
 */
class EventFlood {
  readonly listeners = new Set<() => void>();
  private events = 0;

  count(events: number): void {
    if (this.events === 0) setImmediate(() => this.endTurn());
    this.events += events;
  }

  private endTurn(): void {
    const flooded = this.events >= FLOOD_EVENTS;
    this.events = 0;
    if (flooded) for (const listener of this.listeners) listener();
  }
}

/** One for the thread, as the kernel's queue is: a flood in one workspace folder loses the events of all. */
export const THREAD_FLOOD = new EventFlood();
