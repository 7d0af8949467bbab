/** As grep and ripgrep have them. */
export const EXIT = { ok: 0, noHits: 1, error: 2 } as const;
