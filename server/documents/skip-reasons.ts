// Why a file cannot be searched, as users read it. The index stores these texts, and compares them.

export const SKIP_REASON = {
  binary: "binary",
  notRegular: "not a regular file",
  held: "unreadable: another program holds it",
} as const;

export function tooLarge(size: number, maxBytes: number): { skipped: string } {
  // The size is rounded up and the limit down, so that the two never read the same.
  const [actual, limit] = [formatSize(size, Math.ceil), formatSize(maxBytes, Math.floor)];
  return { skipped: `too large: ${actual}, over the limit of ${limit}` };
}

function formatSize(bytes: number, round: (value: number) => number): string {
  if (bytes < 1024) return `${round(bytes)} bytes`;
  const [unit, name] = bytes < 1024 ** 2 ? [1024, "KB"] : [1024 ** 2, "MB"];
  return `${round((bytes / unit) * 10) / 10} ${name}`;
}
