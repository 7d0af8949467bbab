import { toPathWords } from "../../../scoring/path-words";
import { isAscii } from "../../../text/tokens";

/** The folders that a segment's files lie directly in, so that what a path earns is worked out once for each. */
export class FolderTable {
  /** By folder id, with a "/" after each name. The root's is empty. */
  readonly paths: string[] = [];
  /** By local doc id. */
  readonly folderIds: Int32Array;
  private readonly idsByPath = new Map<string, number>();
  private readonly wordsByName = new Map<string, string>();
  private allWords?: string;
  private wordsBeyondAscii?: string;
  private readonly words: (string | undefined)[];

  constructor(filePaths: string[]) {
    const { paths, idsByPath } = this;
    this.folderIds = new Int32Array(filePaths.length);
    for (let docId = 0, id = -1; docId < filePaths.length; docId++) {
      const filePath = filePaths[docId];
      const length = filePath.lastIndexOf("/") + 1;
      // Most files follow one of the same folder.
      if (id < 0 || paths[id].length !== length || !filePath.startsWith(paths[id])) {
        const path = filePath.slice(0, length);
        id = idsByPath.get(path) ?? paths.push(path) - 1;
        idsByPath.set(path, id);
      }
      this.folderIds[docId] = id;
    }
    this.words = paths.map(() => undefined);
  }

  findId(path: string): number | undefined {
    return this.idsByPath.get(path);
  }

  /**
   * Whether a folder's whole path has the words, as `toPathWords` gives them. Those of a path in ASCII are in ASCII,
   * so a Chinese term need not wait for them to be stemmed.
   */
  hasWords(id: number, words: string): boolean {
    return (isAscii(words) || !isAscii(this.paths[id])) && this.getWords(id).includes(words);
  }

  /** The same for any folder. */
  anyHasWords(words: string): boolean {
    const joinAll = (includes: (path: string) => boolean): string =>
      this.paths.map((path, id) => (includes(path) ? this.getWords(id) : "")).join("\n");
    return isAscii(words)
      ? (this.allWords ??= joinAll(() => true)).includes(words)
      : (this.wordsBeyondAscii ??= joinAll((path) => !isAscii(path))).includes(words);
  }

  private getWords(id: number): string {
    return (this.words[id] ??= this.joinWords(this.paths[id]));
  }

  private joinWords(path: string): string {
    let words = "";
    for (let start = 0, end = path.indexOf("/") + 1; end > 0; start = end, end = path.indexOf("/", end) + 1) {
      const name = path.slice(start, end);
      const known = this.wordsByName.get(name) ?? toPathWords(name);
      this.wordsByName.set(name, known);
      words += known;
    }
    return words;
  }
}
