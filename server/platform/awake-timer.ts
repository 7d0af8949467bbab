const STEPS = 20;

/**
 * A timeout for waiting on another process. It runs in steps, and a step that ends late still counts as one. So time in
 * which this process was stopped, asleep or kept from the processor, as the other probably was too, hardly counts.
 */
export function setAwakeTimeout(onTimeout: () => void, milliseconds: number): NodeJS.Timeout {
  let steps = 0;
  const timer = setInterval(() => {
    if (++steps < STEPS) return;
    clearInterval(timer);
    onTimeout();
  }, milliseconds / STEPS);
  return timer;
}
