const STEPS = 20;

/**
 * A timeout for waiting on another process. It runs in steps, and a step that fires late still counts as one.
 * So it mostly ignores time in which this process was stopped, suspended or starved of CPU, as the other
 * probably was too.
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
