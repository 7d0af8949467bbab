import { randomUUID } from "node:crypto";
import {
  Disposable,
  EventEmitter,
  type FileChangeEvent,
  type FileStat,
  type FileSystemProvider,
  FileType,
  l10n,
  Uri,
} from "vscode";
import type { SimilarParams } from "../../shared/search";
import { readSetting } from "../connection/settings";
import { BLANK_SEARCH } from "../search/search";
import { formatNote, type LinkedRow } from "./body";
import { formatHeader } from "./header";

export const RESULTS_SCHEME = "xun-results";
export const RESULTS_LANGUAGE = "xun-results";
const MAX_NAME_LENGTH = 30;

export type Similarity = SimilarParams & { name: string };

interface ResultsFile {
  content: Uint8Array;
  mtime: number;
  /** As the last search wrote them. */
  rows: LinkedRow[];
  /** What the document lists files similar to, while its query is blank. */
  similarTo?: Similarity;
}

/** What a URI's query holds. VS Code keeps a tab's URI across a reload, and with it the search. */
interface Address {
  /** Stays the same when another search renames the document. */
  id: string;
  header: string;
  similarTo?: Similarity;
}

/**
 * Holds results documents in memory. As files of a file system they can be edited and saved without a dialog; an
 * untitled document would ask to be saved, and would be searched itself.
 */
export class ResultsFiles implements FileSystemProvider {
  readonly onDidChangeFile = new EventEmitter<FileChangeEvent[]>().event;
  private readonly files = new Map<string, ResultsFile>();

  /** A file that is not in memory is a restored tab's, and starts with the header from its URI. */
  get(uri: Uri): ResultsFile {
    const { id, header, similarTo } = readAddress(uri);
    const note = formatNote(l10n.t("Press Enter in the header to search again."));
    const file = this.files.get(id) ?? {
      content: Buffer.from(`${header}\n\n${note}`),
      mtime: 0,
      rows: [],
      similarTo,
    };
    this.files.set(id, file);
    return file;
  }

  keepOnly(uris: Uri[]): void {
    const kept = new Set(uris.map((uri) => readAddress(uri).id));
    for (const id of this.files.keys()) if (!kept.has(id)) this.files.delete(id);
  }

  stat(uri: Uri): FileStat {
    if (uri.path === "/") return { type: FileType.Directory, ctime: 0, mtime: 0, size: 0 };
    const { content, mtime } = this.get(uri);
    return { type: FileType.File, ctime: 0, mtime, size: content.length };
  }

  readFile(uri: Uri): Uint8Array {
    return this.get(uri).content;
  }

  writeFile(uri: Uri, content: Uint8Array): void {
    Object.assign(this.get(uri), { content, mtime: Date.now() });
  }

  readDirectory(): [] {
    return [];
  }

  watch(): Disposable {
    return Disposable.from();
  }

  // A file is found by its id, whatever its name, and lasts as long as its tab. So these have nothing to do.
  readonly rename = (): void => undefined;
  readonly delete = (): void => undefined;
  readonly createDirectory = (): void => undefined;
}

/** The URI of a new document, or with `renamed` the new URI of that one. */
export function buildResultsUri(
  title: string,
  { header, similarTo }: Omit<Address, "id">,
  renamed?: Uri,
): Uri {
  const name = Array.from(title.replace(/[\s/\\]+/g, " "))
    .slice(0, MAX_NAME_LENGTH)
    .join("");
  const id = renamed ? readAddress(renamed).id : randomUUID();
  // A selection can be a whole file, which is too much for a URI.
  const address: Address = { id, header, similarTo: similarTo?.text === undefined ? similarTo : undefined };
  // package.json gives the language by this path. The parentheses keep a query such as "a.json" from choosing another.
  const path = `/Xun (${name})`;
  return Uri.from({
    scheme: RESULTS_SCHEME,
    path,
    query: Buffer.from(JSON.stringify(address)).toString("base64url"),
  });
}

function readAddress({ query }: Uri): Address {
  try {
    return JSON.parse(Buffer.from(query, "base64url").toString()) as Address;
  } catch {
    // The first release had only a number here, and its tabs are restored too.
    return {
      id: query,
      header: formatHeader({ search: BLANK_SEARCH, context: readSetting("contextLines") }),
    };
  }
}
