// A zip file in memory, whose parts are unpacked as they are read.
import { posix } from "node:path";
import { type Entry, fromBufferPromise, type ZipFile } from "yauzl";
import { damaged, encrypted, pastUnpackedCap } from "../causes";
import type { ExtractionCaps } from "../../extracted";

const DECLARED_ENCODING = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/;
const DECLARATION_BYTES = 200;

export class Archive {
  readonly #zip: ZipFile;
  readonly #entries: Map<string, Entry>;
  readonly #caps: ExtractionCaps;
  #unpackedBytes = 0;

  private constructor(zip: ZipFile, entries: Map<string, Entry>, caps: ExtractionCaps) {
    this.#zip = zip;
    this.#entries = entries;
    this.#caps = caps;
  }

  static async open(bytes: Buffer, caps: ExtractionCaps): Promise<Archive> {
    // The sizes that a file states are not trusted, and its names are UTF-8 whether or not it says so.
    const options = { lazyEntries: true, decodeStrings: false, validateEntrySizes: false };
    const zip = await fromBufferPromise(bytes, options);
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) entries.set(toPartKey(entry.fileNameRaw.toString()), entry);
    return new Archive(zip, entries, caps);
  }

  has(part: string): boolean {
    return this.#entries.has(toPartKey(part));
  }

  /** The text of an XML or HTML part, in pieces. */
  async *readText(part: string): AsyncGenerator<string> {
    const entry = this.#entries.get(toPartKey(part));
    if (!entry) throw damaged();
    if (entry.isEncrypted()) throw encrypted();
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const chunk of (await this.#zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      this.#unpackedBytes += chunk.length;
      if (this.#unpackedBytes > this.#caps.unpackedBytes) throw pastUnpackedCap(this.#caps);
      decoder ??= new TextDecoder(detectEncoding(chunk));
      yield decoder.decode(chunk, { stream: true });
    }
  }

  async readWhole(part: string): Promise<string> {
    let whole = "";
    for await (const text of this.readText(part)) whole += text;
    return whole;
  }
}

/** The part that a link in the part `source` leads to. */
export function resolvePart(source: string, link: string): string {
  return posix.resolve("/", posix.dirname(source), link.replaceAll("\\", "/")).slice(1);
}

/** Writers disagree with their own links on case, slashes and percent-encoding. */
export function toPartKey(part: string): string {
  const decoded = part.replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll("%", ""), "hex").toString(),
  );
  return decoded.replaceAll("\\", "/").replace(/^\//, "").normalize().toLowerCase();
}

function detectEncoding(start: Buffer): string {
  if (start[0] === 0xff || start[1] === 0) return "utf-16le";
  if (start[0] === 0xfe || start[0] === 0) return "utf-16be";
  const declared = DECLARED_ENCODING.exec(start.toString("latin1", 0, DECLARATION_BYTES))?.[1];
  // A declaration that reads as ASCII is not in UTF-16, whatever it says.
  return declared === undefined || /^utf/i.test(declared) ? "utf-8" : declared;
}
