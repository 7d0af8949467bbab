// VS Code interprets markup in some UI strings. File names and file text must be escaped before they go there.

/** For quick picks and the status bar, which render `$(name)` as an icon. */
export function escapeIcons(text: string): string {
  return text.replace(/\$\([A-Za-z0-9-]+(?:~[A-Za-z]+)?\)/g, "\\$&");
}

/**
 * For notifications and prompts, which render `[label](command:…)` as a link. They have no escape syntax, so an
 * invisible word joiner breaks the link.
 */
export function escapeLinks(text: string): string {
  return text.replaceAll("](", "]\u2060(");
}
