/** Runs `action` at once, then at most once per interval. The last call of a burst is never lost. */
export function throttle(milliseconds: number, action: () => void): () => void {
  let resting = false;
  let wanted = false;
  const run = (): void => {
    resting = wanted;
    if (!wanted) return;
    wanted = false;
    setTimeout(run, milliseconds).unref();
    action();
  };
  return () => {
    wanted = true;
    if (resting) return;
    resting = true;
    // Not in the caller's stack: the engine may be halfway through a change.
    setImmediate(run);
  };
}
