// Some parts of the editor give a meaning to characters in the strings that they show. File text has none.

/** For quick picks and the status bar, where `$(name)` is an icon. */
export function escapeIcons(text: string): string {
  return text.replace(/\$\([A-Za-z0-9-]+(?:~[A-Za-z]+)?\)/g, "\\$&");
}

/** For notifications and prompts, where `[label](command:…)` is a link. They know no escape, only this invisible gap. */
export function escapeLinks(text: string): string {
  return text.replaceAll("](", "]\u2060(");
}
