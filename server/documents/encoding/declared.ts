import { toEncodingId } from "./names";

const DECLARATION_SEARCH_BYTES = 2048;

/** Python, Ruby, Emacs, Vim and XML; HTML, CSS, MIME and gettext. */
const DECLARATION = /(?:coding["']?[ \t]*[:=]|\bfenc=|charset[ \t]*[= ])[ \t]*["']?([\w-]+)/gi;

/** The encoding that a file names near its start. Often left over from a template, so it is only a hint. */
export function findDeclaredEncoding(bytes: Buffer): string | undefined {
  for (const [, name] of bytes.toString("latin1", 0, DECLARATION_SEARCH_BYTES).matchAll(DECLARATION)) {
    // Emacs appends the kind of line end.
    const encoding = toEncodingId(name.replace(/-(unix|dos|mac)$/, ""));
    if (encoding) return encoding;
  }
  return undefined;
}
