// Tells which files have text to extract. Every thread loads this, so it imports nothing that extracts.
import { detectDocumentFormat, type DocumentFormat } from "./formats";

export type ExtractedFormat = DocumentFormat | "gzip";

const GZIP_EXTENSION = /\.gz$/i;
/** Usual for logs. */
const GZIP_RATIO = 10;
/** Zip, the compound file of Office 97 and of encrypted files, gzip, and PDF, whose header may follow other bytes. */
const SIGNATURES = ["PK\x03\x04", "\xd0\xcf\x11\xe0", "\x1f\x8b"];
const PDF_HEADER = "%PDF-";
const MAX_PDF_HEADER_OFFSET = 1024;
const LOCK_FILE =
  /^(?:~\$.*\.(?:do[ct][xm]?|xl[ast][xmb]?|p(?:pt|ot|ps)[xm]?|od[tsp]|rtf|pdf)|\.~lock\..*#)$/i;

/** By the name alone. The file may yet turn out to be plain text. */
export function detectExtractedFormat(path: string): ExtractedFormat | undefined {
  return GZIP_EXTENSION.test(path) ? "gzip" : detectDocumentFormat(path);
}

/** The name that tells a file's language: for a gzipped file, that of the file inside. */
export function toInnerPath(path: string): string {
  return GZIP_EXTENSION.test(path) ? path.slice(0, path.lastIndexOf(".")) : path;
}

/** About how much there is to scan in a file. */
export function estimateTextBytes({ path, size }: { path: string; size: number }): number {
  return GZIP_EXTENSION.test(path) ? GZIP_RATIO * size : size;
}

/** Whether a file starts as one of the formats does. A PDF may have no byte that text has not. */
export function hasSignature(head: Buffer): boolean {
  const start = head.toString("latin1", 0, MAX_PDF_HEADER_OFFSET);
  return SIGNATURES.some((signature) => start.startsWith(signature)) || start.includes(PDF_HEADER);
}

/** Microsoft Office and LibreOffice keep such a file beside each one that is open. */
export function isOfficeLockFile(name: string): boolean {
  return LOCK_FILE.test(name);
}
