// Why a file cannot be searched, as users read it. The index stores these texts, and compares them.

export const SKIP_REASON = {
  binary: "binary",
  notRegular: "not a regular file",
  held: "unreadable: another program holds it",
} as const;

/** Whether a file was skipped for a reason that may pass while the file stays as it is. */
export function isPassingSkip({ skipped, isLasting }: { skipped?: string; isLasting?: boolean }): boolean {
  return skipped !== undefined && skipped !== SKIP_REASON.binary && !isLasting;
}

/** Why there is no document. */
export interface LoadFailure {
  /** To show to users. */
  reason: string;
  /** The file is gone, which is no reason to list it as skipped. */
  isMissing?: boolean;
  /** Extraction would fail in the same way again, so the file is left alone until it changes. */
  isLasting?: boolean;
  /** The extractor crashed or could not start, so the file may be sound. */
  isExtractorFault?: boolean;
}

export const MISSING: LoadFailure = { reason: "there is no such file", isMissing: true };

/** For a read that gave no bytes. */
export function toLoadFailure(read: { skipped: string } | undefined): LoadFailure {
  return read ? { reason: read.skipped } : MISSING;
}

export function couldNotExtract(cause: string): LoadFailure {
  return { reason: `its text could not be extracted: ${cause}`, isExtractorFault: true };
}

export function takesTooLong(seconds: number): LoadFailure {
  return { reason: `too slow: extracting its text takes over the limit of ${seconds} s`, isLasting: true };
}

export function needsTooMuchMemory(megabytes: number): LoadFailure {
  return {
    reason: `too large: extracting its text needs over the limit of ${megabytes} MB of memory`,
    isLasting: true,
  };
}

export function unpacksTooLarge(maxBytes: number): LoadFailure {
  const limit = formatSize(maxBytes, Math.floor);
  return {
    reason: `too large: unpacked, it is over the limit of ${limit} (xun.maxFileSizeMB)`,
    isLasting: true,
  };
}

export function tooLarge(size: number, maxBytes: number): { skipped: string } {
  // The size is rounded up and the limit down, so that the two never read the same.
  const [actual, limit] = [formatSize(size, Math.ceil), formatSize(maxBytes, Math.floor)];
  return { skipped: `too large: ${actual}, over the limit of ${limit}` };
}

export function formatSize(bytes: number, round: (value: number) => number): string {
  if (bytes < 1024) return `${round(bytes)} bytes`;
  const [unit, name] = bytes < 1024 ** 2 ? [1024, "KB"] : [1024 ** 2, "MB"];
  return `${round((bytes / unit) * 10) / 10} ${name}`;
}
