/** The same exit statuses as grep and ripgrep. */
export const EXIT = { ok: 0, noHits: 1, error: 2 } as const;
