import { compileFilter } from "../../../query/filters";
import type { IndexQuery, TextQuery } from "../../../query/index-query";
import { fold, foldedForms } from "../../../text/fold";
import { toChoices } from "./gram-search";
import { difference, intersection, union } from "./int-sets";
import type { PostingAccumulator } from "./posting-accumulator";
import type { PostingList } from "./posting-list";
import { IndexedFile, type Snapshot } from "./snapshot";
import { TextLookup, type LookupResult } from "./text-lookup";
import { WordLookup } from "./word-lookup";

interface DocSet {
  docIds: Int32Array;
  /** True if every document in the set is known to match the query. */
  certain: boolean;
}

/** Evaluates the index queries of one selection. A query that both selects and ranks is looked up only once. */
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

  /** The documents that may match the query, out of `among` or else out of all live documents. */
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

  /** The postings to score a query by. Undefined if it has none, as for a filter. */
  postings(query: IndexQuery): PostingList | undefined {
    if (query.kind !== "and" && query.kind !== "or") return this.lookUp(query)?.postings;
    const lists = query.children.flatMap((child) => this.postings(child) ?? []);
    if (lists.length === 0) return undefined;
    return lists.reduce((left, right) => (query.kind === "and" ? left.and(right, "either") : left.or(right)));
  }

  private evaluateAnd(queries: IndexQuery[], among?: Int32Array): DocSet | undefined {
    // Filters and exclusions visit every remaining document, so they go last.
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
    // A lone surrogate has no UTF-8 form to look up.
    if (!query.text.isWellFormed()) return undefined;
    const forms = foldedForms(query.text).map((form) => this.texts.find(form, query));
    return forms.reduce(
      (left, right) => left && right && { postings: left.postings.or(right.postings), certain: false },
    );
  }
}
