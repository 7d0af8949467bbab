import { compileFilter } from "../../../query/filters";
import type { IndexQuery, TextQuery } from "../../../query/index-query";
import { fold, foldedForms } from "../../../text/fold";
import type { PostingAccumulator } from "./collector";
import type { PostingList } from "./file-list";
import { toChoices } from "./gram-search";
import { IndexedFile } from "./indexed-file";
import type { Snapshot } from "./snapshot";
import { difference, intersection, union } from "./sorted-sets";
import { TextLookup, type LookupResult } from "./text-lookup";
import { WordLookup } from "./word-lookup";

interface DocSet {
  docIds: Int32Array;
  /** Every file in the set meets the need. */
  certain: boolean;
}

/** Answers the needs of one selection. A need that also ranks is looked up once. */
export class QueryEvaluator {
  private readonly cache = new Map<IndexQuery, LookupResult | undefined>();
  private readonly texts: TextLookup;
  private readonly words: WordLookup;

  constructor(
    private readonly snapshot: Snapshot,
    accumulator: PostingAccumulator,
  ) {
    this.texts = new TextLookup(snapshot, accumulator);
    this.words = new WordLookup(snapshot, accumulator);
  }

  /** The files of `among`, or of all, that may meet the need. */
  evaluate(query: IndexQuery, among?: Int32Array): DocSet {
    const all = (): Int32Array => among ?? this.snapshot.liveDocs();
    switch (query.kind) {
      case "everything":
        return { docIds: all(), certain: true };
      case "filter": {
        const accepts = compileFilter(query.filter);
        return {
          docIds: all().filter((docId) => accepts(new IndexedFile(this.snapshot, docId))),
          certain: true,
        };
      }
      case "not": {
        const docIds = all();
        const excluded = this.evaluate(query.child, docIds);
        return {
          docIds: excluded.certain ? difference(docIds, excluded.docIds) : docIds,
          certain: excluded.certain,
        };
      }
      case "or": {
        const sets = query.children.map((child) => this.evaluate(child, among));
        return {
          docIds: union(
            sets.map((set) => set.docIds),
            this.snapshot.maxDoc,
          ),
          certain: sets.every((set) => set.certain),
        };
      }
      case "and":
        return this.evaluateAnd(query.children, among) ?? { docIds: all(), certain: true };
      default: {
        const found = this.lookUp(query);
        if (!found) return { docIds: all(), certain: false };
        return {
          docIds: among ? intersection(among, found.postings.docIds) : found.postings.docIds,
          certain: found.certain,
        };
      }
    }
  }

  /** What the index can count of a need; undefined for one that it cannot, such as a filter. */
  postings(query: IndexQuery): PostingList | undefined {
    if (query.kind !== "and" && query.kind !== "or") return this.lookUp(query)?.postings;
    const lists = query.children.flatMap((child) => this.postings(child) ?? []);
    if (lists.length === 0) return undefined;
    return lists.reduce((left, right) => (query.kind === "and" ? left.and(right, "either") : left.or(right)));
  }

  private evaluateAnd(queries: IndexQuery[], among?: Int32Array): DocSet | undefined {
    // Filters and exclusions look at each file that is left, so they go last.
    const isLate = (query: IndexQuery): number =>
      Number(query.kind === "filter" || query.kind === "not" || query.kind === "everything");
    let set: DocSet | undefined;
    for (const query of queries.toSorted((left, right) => isLate(left) - isLate(right))) {
      if (set?.docIds.length === 0) break;
      const next = this.evaluate(query, set?.docIds ?? among);
      set = { docIds: next.docIds, certain: next.certain && (set?.certain ?? true) };
    }
    return set;
  }

  private lookUp(query: IndexQuery): LookupResult | undefined {
    if (!this.cache.has(query)) this.cache.set(query, this.find(query));
    return this.cache.get(query);
  }

  private find(query: IndexQuery): LookupResult | undefined {
    switch (query.kind) {
      case "text":
        return this.findText(query);
      case "han":
        return { postings: this.texts.findChoices(query.choices.map(toChoices)), certain: false };
      case "stem":
        return { postings: this.words.findByStem(fold(query.word)), certain: false };
      case "typo":
        return { postings: this.words.findFuzzy(query.edits, fold(query.text)), certain: false };
      default:
        return undefined;
    }
  }

  private findText(query: TextQuery): LookupResult | undefined {
    // Half a surrogate pair has no UTF-8 form to look up.
    if (!query.text.isWellFormed()) return undefined;
    const forms = foldedForms(query.text).map((form) => this.texts.find(form, query));
    return forms.reduce(
      (left, right) => left && right && { postings: left.postings.or(right.postings), certain: false },
    );
  }
}
