import { detectLanguage } from "../../../documents/languages";
import { type DocSet, findEntryValue, type List, unpackStats } from "../../../kernels/lookup";
import { compileFilter } from "../../../query/filters";
import type { IndexQuery, TextQuery } from "../../../query/index-query";
import { FILE_WEIGHT } from "../../../scoring/weights";
import { fold, foldedForms } from "../../../text/fold";
import { CJK, type Token, tokenize } from "../../../text/tokens";
import { IndexedFile } from "./snapshot";
import type { SnapshotReader } from "./snapshot-reader";
import { TextLookup, type LookupResult } from "./text-lookup";
import { findByStem, findFuzzy } from "./word-lookup";

interface Matches {
  docs: DocSet;
  /** True if every document in the set is known to match the query. */
  certain: boolean;
}

/**
 * Whether a text's postings are marked as prominent wherever a defined name holds it. Only the composed form of a name
 * is, which is the one that names are compared in. Symbols, underscores alone and single letters have lists without
 * the mark.
 */
function isAlwaysMarked(text: string): boolean {
  const isMarked = (token: Token): boolean =>
    token.class === CJK || (/^\w+$/.test(token.text) && /[a-z\d]{2}/.test(token.text));
  return tokenize(fold(text)).every(isMarked);
}

/** Evaluates the index queries of one selection. A query that both selects and ranks is looked up only once. */
export class QueryEvaluator {
  private readonly cache = new Map<IndexQuery | string, LookupResult | undefined>();
  private readonly absentWords: { text: string; result: LookupResult }[] = [];
  private readonly texts: TextLookup;

  constructor(private readonly reader: SnapshotReader) {
    this.texts = new TextLookup(reader);
  }

  /** The documents that may match the query, out of `among` or else out of all live documents. */
  evaluate(query: IndexQuery, among = this.reader.kernel.exports.markLive()): Matches {
    const { snapshot, kernel } = this.reader;
    switch (query.kind) {
      case "everything":
        return { docs: among, certain: true };
      case "filter": {
        const accepts = compileFilter(query.filter);
        return {
          docs: kernel.filter(among, (docId) => accepts(new IndexedFile(snapshot, docId))),
          certain: true,
        };
      }
      case "not": {
        const { docs, certain } = this.evaluate(query.child, among);
        return { docs: certain ? kernel.subtract(among, docs) : among, certain };
      }
      case "or": {
        const sets = query.children.map((child) => this.evaluate(child, among));
        return {
          docs: sets.reduce((united, { docs }) => kernel.unite(united, docs), kernel.createEmptySet()),
          certain: sets.every((set) => set.certain),
        };
      }
      case "and":
        return this.evaluateAnd(query.children, among);
      default: {
        const found = this.lookUp(query);
        if (!found) return { docs: among, certain: false };
        const docs = kernel.intersect(among, kernel.exports.markListed(found.postings, 0));
        if (query.kind === "text" && query.isDefined && isAlwaysMarked(query.text))
          return { docs: this.keepDefining(docs, found.postings), certain: false };
        return { docs, certain: found.certain };
      }
    }
  }

  /** The postings to score a query by. Undefined if it has none, as for a filter. */
  postings(query: IndexQuery): List | undefined {
    if (query.kind !== "and" && query.kind !== "or") return this.lookUp(query)?.postings;
    const lists = query.children.flatMap((child) => this.postings(child) ?? []);
    return lists.length > 0 ? this.combine(lists, query.kind) : undefined;
  }

  /** By halves, since each partial result stays in the kernel's memory until the task ends. */
  private combine(lists: List[], kind: "and" | "or"): List {
    if (lists.length === 1) return lists[0];
    const { exports } = this.reader.kernel;
    const left = this.combine(lists.slice(0, lists.length >> 1), kind);
    const right = this.combine(lists.slice(lists.length >> 1), kind);
    return kind === "and"
      ? exports.intersectPostings(left, right, false)
      : exports.unitePostings(left, right);
  }

  /** The definitions of a file that is not authored are not always marked, so it may define anything. */
  private keepDefining(docs: DocSet, postings: List): DocSet {
    const { kernel, snapshot } = this.reader;
    const entries = kernel.viewEntries(postings).slice();
    return kernel.filter(
      docs,
      (docId) =>
        snapshot.fileWeight(docId) < FILE_WEIGHT.authored ||
        unpackStats(findEntryValue(entries, docId)).prominentRank > 0 ||
        // A page's marks are on its headings, and not on what its scripts define.
        detectLanguage(snapshot.path(docId)) === "html",
    );
  }

  private evaluateAnd(queries: IndexQuery[], among: DocSet): Matches {
    // Filters and exclusions visit every remaining document, so they go last.
    const isLate = (query: IndexQuery): number =>
      Number(query.kind === "filter" || query.kind === "not" || query.kind === "everything");
    let set: Matches | undefined;
    for (const query of queries.toSorted((left, right) => isLate(left) - isLate(right))) {
      if (set && this.reader.kernel.exports.countSet(set.docs) === 0) break;
      const next = this.evaluate(query, set?.docs ?? among);
      set = { docs: next.docs, certain: next.certain && (set?.certain ?? true) };
    }
    return set ?? { docs: among, certain: true };
  }

  private lookUp(query: IndexQuery): LookupResult | undefined {
    // A sentence may have a word twice.
    const key = query.kind === "text" && !query.startsWord && !query.endsWord ? query.text : query;
    if (!this.cache.has(key)) this.cache.set(key, this.find(query));
    return this.cache.get(key);
  }

  private find(query: IndexQuery): LookupResult | undefined {
    switch (query.kind) {
      case "text":
        return this.findText(query);
      case "han":
        return { postings: this.texts.findChoices(query.choices), certain: false };
      case "stem":
        return { postings: findByStem(this.reader, fold(query.word)), certain: false };
      case "typo":
        return { postings: findFuzzy(this.reader, fold(query.text), query.edits), certain: false };
      default:
        return undefined;
    }
  }

  private findText(query: TextQuery): LookupResult | undefined {
    // A lone surrogate has no UTF-8 form to look up.
    if (!query.text.isWellFormed()) return undefined;
    // Of the spellings of one identifier, the longer need no lookup once the plainest is known to be nowhere.
    const absent = this.absentWords.find(({ text }) => /^\w+$/.test(query.text) && query.text.includes(text));
    if (absent) return absent.result;
    const result = this.findForms(query);
    const isWordAnywhere = !query.startsWord && !query.endsWord && /^\w+$/.test(query.text);
    if (result && isWordAnywhere && this.reader.kernel.getLength(result.postings) === 0)
      this.absentWords.push({ text: query.text, result });
    return result;
  }

  private findForms(query: TextQuery): LookupResult | undefined {
    const forms = foldedForms(query.text).map((form) => this.texts.find(form, query));
    return forms.reduce(
      (left, right) =>
        left &&
        right && {
          postings: this.reader.kernel.exports.unitePostings(left.postings, right.postings),
          certain: false,
        },
    );
  }
}
