import { compileFilter } from "../../../query/filters";
import type { Need, TextNeed } from "../../../query/need";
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
  private readonly known = new Map<Need, Found | undefined>();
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
  filesFor(need: Need, among?: Int32Array): FileSet {
    const all = (): Int32Array => among ?? this.snapshot.liveFiles();
    switch (need.kind) {
      case "everything":
        return { files: all(), certain: true };
      case "filter": {
        const accepts = compileFilter(need.filter);
        return {
          files: all().filter((file) => accepts(new IndexedFile(this.snapshot, file))),
          certain: true,
        };
      }
      case "not": {
        const files = all();
        const unwanted = this.filesFor(need.child, files);
        return {
          files: unwanted.certain ? difference(files, unwanted.files) : files,
          certain: unwanted.certain,
        };
      }
      case "or": {
        const sets = need.children.map((child) => this.filesFor(child, among));
        return {
          files: union(
            sets.map((set) => set.files),
            this.snapshot.size,
          ),
          certain: sets.every((set) => set.certain),
        };
      }
      case "and":
        return this.filesForAll(need.children, among) ?? { files: all(), certain: true };
      default: {
        const found = this.lookUp(need);
        if (!found) return { files: all(), certain: false };
        return {
          files: among ? intersection(among, found.list.files) : found.list.files,
          certain: found.certain,
        };
      }
    }
  }

  /** What the index can count of a need; undefined for one that it cannot, such as a filter. */
  listFor(need: Need): FileList | undefined {
    if (need.kind !== "and" && need.kind !== "or") return this.lookUp(need)?.list;
    const lists = need.children.flatMap((child) => this.listFor(child) ?? []);
    if (lists.length === 0) return undefined;
    return lists.reduce((left, right) => (need.kind === "and" ? left.with(right, "either") : left.or(right)));
  }

  private filesForAll(needs: Need[], among?: Int32Array): FileSet | undefined {
    // Filters and exclusions look at each file that is left, so they go last.
    const isLate = (need: Need): number =>
      Number(need.kind === "filter" || need.kind === "not" || need.kind === "everything");
    let set: FileSet | undefined;
    for (const need of needs.toSorted((left, right) => isLate(left) - isLate(right))) {
      if (set?.files.length === 0) break;
      const next = this.filesFor(need, set?.files ?? among);
      set = { files: next.files, certain: next.certain && (set?.certain ?? true) };
    }
    return set;
  }

  private lookUp(need: Need): Found | undefined {
    if (!this.known.has(need)) this.known.set(need, this.find(need));
    return this.known.get(need);
  }

  private find(need: Need): Found | undefined {
    switch (need.kind) {
      case "text":
        return this.findText(need);
      case "han":
        return { list: this.texts.findChoices(need.choices.map(choicesOf)), certain: false };
      case "stem":
        return { list: this.words.withStemOf(fold(need.word)), certain: false };
      case "typo":
        return { list: this.words.within(need.edits, fold(need.text)), certain: false };
      default:
        return undefined;
    }
  }

  private findText(need: TextNeed): Found | undefined {
    // Half a surrogate pair has no UTF-8 form to look up.
    if (!need.text.isWellFormed()) return undefined;
    const forms = foldedForms(need.text).map((form) => this.texts.find(form, need));
    return forms.reduce((left, right) => left && right && { list: left.list.or(right.list), certain: false });
  }
}
