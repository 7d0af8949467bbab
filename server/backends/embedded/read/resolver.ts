import { compileFilter } from "../../../query/filters";
import type { IndexQuery, TextQuery } from "../../../query/index-query";
import { fold, foldedForms } from "../../../text/fold";
import type { Collector } from "./collector";
import type { FileList } from "./file-list";
import { choicesOf } from "./gram-search";
import { IndexedFile } from "./indexed-file";
import type { Snapshot } from "./snapshot";
import { difference, intersection, union } from "./sorted-sets";
import { TextLookup, type Found } from "./text-lookup";
import { WordLookup } from "./word-lookup";

interface FileSet {
  files: Int32Array;
  /** Every file in the set meets the need. */
  certain: boolean;
}

/** Answers the needs of one selection. A need that also ranks is looked up once. */
export class Resolver {
  private readonly known = new Map<IndexQuery, Found | undefined>();
  private readonly texts: TextLookup;
  private readonly words: WordLookup;

  constructor(
    private readonly snapshot: Snapshot,
    collector: Collector,
  ) {
    this.texts = new TextLookup(snapshot, collector);
    this.words = new WordLookup(snapshot, collector);
  }

  /** The files of `among`, or of all, that may meet the need. */
  filesFor(indexQuery: IndexQuery, among?: Int32Array): FileSet {
    const all = (): Int32Array => among ?? this.snapshot.liveFiles();
    switch (indexQuery.kind) {
      case "everything":
        return { files: all(), certain: true };
      case "filter": {
        const accepts = compileFilter(indexQuery.filter);
        return {
          files: all().filter((file) => accepts(new IndexedFile(this.snapshot, file))),
          certain: true,
        };
      }
      case "not": {
        const files = all();
        const unwanted = this.filesFor(indexQuery.child, files);
        return {
          files: unwanted.certain ? difference(files, unwanted.files) : files,
          certain: unwanted.certain,
        };
      }
      case "or": {
        const sets = indexQuery.children.map((child) => this.filesFor(child, among));
        return {
          files: union(
            sets.map((set) => set.files),
            this.snapshot.size,
          ),
          certain: sets.every((set) => set.certain),
        };
      }
      case "and":
        return this.filesForAll(indexQuery.children, among) ?? { files: all(), certain: true };
      default: {
        const found = this.lookUp(indexQuery);
        if (!found) return { files: all(), certain: false };
        return {
          files: among ? intersection(among, found.list.files) : found.list.files,
          certain: found.certain,
        };
      }
    }
  }

  /** What the index can count of a need; undefined for one that it cannot, such as a filter. */
  listFor(indexQuery: IndexQuery): FileList | undefined {
    if (indexQuery.kind !== "and" && indexQuery.kind !== "or") return this.lookUp(indexQuery)?.list;
    const lists = indexQuery.children.flatMap((child) => this.listFor(child) ?? []);
    if (lists.length === 0) return undefined;
    return lists.reduce((left, right) =>
      indexQuery.kind === "and" ? left.with(right, "either") : left.or(right),
    );
  }

  private filesForAll(indexQueries: IndexQuery[], among?: Int32Array): FileSet | undefined {
    // Filters and exclusions look at each file that is left, so they go last.
    const isLate = (indexQuery: IndexQuery): number =>
      Number(indexQuery.kind === "filter" || indexQuery.kind === "not" || indexQuery.kind === "everything");
    let set: FileSet | undefined;
    for (const indexQuery of indexQueries.toSorted((left, right) => isLate(left) - isLate(right))) {
      if (set?.files.length === 0) break;
      const next = this.filesFor(indexQuery, set?.files ?? among);
      set = { files: next.files, certain: next.certain && (set?.certain ?? true) };
    }
    return set;
  }

  private lookUp(indexQuery: IndexQuery): Found | undefined {
    if (!this.known.has(indexQuery)) this.known.set(indexQuery, this.find(indexQuery));
    return this.known.get(indexQuery);
  }

  private find(indexQuery: IndexQuery): Found | undefined {
    switch (indexQuery.kind) {
      case "text":
        return this.findText(indexQuery);
      case "han":
        return { list: this.texts.findChoices(indexQuery.choices.map(choicesOf)), certain: false };
      case "stem":
        return { list: this.words.withStemOf(fold(indexQuery.word)), certain: false };
      case "typo":
        return { list: this.words.within(indexQuery.edits, fold(indexQuery.text)), certain: false };
      default:
        return undefined;
    }
  }

  private findText(indexQuery: TextQuery): Found | undefined {
    // Half a surrogate pair has no UTF-8 form to look up.
    if (!indexQuery.text.isWellFormed()) return undefined;
    const forms = foldedForms(indexQuery.text).map((form) => this.texts.find(form, indexQuery));
    return forms.reduce((left, right) => left && right && { list: left.list.or(right.list), certain: false });
  }
}
