// Picks the reader for a file. Each is imported when its format is first met, and its libraries with it.
import { type Extracted, type ExtractionCaps, UnreadableDocument } from "../extracted";
import type { DocumentFormat } from "../formats";
import { damaged } from "./causes";
import { TextBuilder } from "./text-builder";

const COMPOUND_FILE = Buffer.from("d0cf11e0a1b11ae1", "hex");
const ZIP = Buffer.from("PK");

/** Throws only UnreadableDocument, unless a reader itself cannot be loaded. */
export async function readDocument(
  format: DocumentFormat,
  bytes: Uint8Array,
  caps: ExtractionCaps,
): Promise<Extracted> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const read = await loadReader(format, file);
  const output = new TextBuilder(caps);
  try {
    await read(file, output, caps);
  } catch (error) {
    // The libraries report a broken file with errors of any kind.
    throw error instanceof UnreadableDocument ? error : damaged(error);
  }
  return output.finish();
}

type Reader = (file: Buffer, output: TextBuilder, caps: ExtractionCaps) => Promise<void>;

/** The content decides where it can: office programs open a .doc that is a .docx, so such files are about. */
async function loadReader(format: DocumentFormat, file: Buffer): Promise<Reader> {
  const startsWith = (signature: Buffer): boolean => file.subarray(0, signature.length).equals(signature);
  if (startsWith(ZIP)) return (await import("./zipped")).readZipped;
  if (startsWith(COMPOUND_FILE)) return (await import("./compound/compound-file")).readCompoundFile;
  if (format === "pdf") return (await import("./pdf/pdf")).readPdf;
  throw damaged();
}
