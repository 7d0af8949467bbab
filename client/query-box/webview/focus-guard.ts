// VS Code refocuses a tree that finishes drawing just as it loses the focus. The box would miss what is typed next.

/** No user moves the focus so soon after it has come, except by a key. */
const GUARD_MS = 100;

let endGuard: (() => void) | undefined;

/**
 * Takes the focus back to `field` if it is lost at once. The page cannot see who took it, so it does this only once:
 * a second try would close the menu that a click has opened. Meanwhile the field has `data-guarded`.
 */
export function guardFocus(field: HTMLElement): void {
  endGuard?.();
  const listening = new AbortController();
  const { signal } = listening;
  const end = (): void => {
    listening.abort();
    clearTimeout(timer);
    field.toggleAttribute("data-guarded", false);
  };
  const takeBack = (): void => {
    end();
    setTimeout(() => field.focus());
  };
  // A timer, not the clock, so that a slow redraw cannot use the time up.
  const timer = setTimeout(end, GUARD_MS);
  endGuard = end;
  field.toggleAttribute("data-guarded", true);
  window.addEventListener("blur", takeBack, { signal });
  document.addEventListener("keydown", end, { signal });
}
