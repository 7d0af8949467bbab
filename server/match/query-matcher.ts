import { compileFilter, type FileMetadata } from "../query/filters";
import { collectPositiveTerms, type Query, type QueryNode, type Term } from "../query/syntax";
import type { Pinyin } from "../text/pinyin";
import type { Segmenter } from "../text/segmenter/segmenter";
import type { FileText } from "./file-text";
import type { MatchOptions } from "./options";
import type { RegexSession } from "./regex/regex-runner";
import type { Span } from "./spans";
import { compileFinder, type Finder } from "./term-finder";
import { groupByUnit, filterToHeadings } from "./units";
import { findHanRunAt, isWordBoundary } from "./word-boundaries";

/** The services that matching uses. Each search has its own set. */
export interface MatchTools {
  segmenter: Segmenter;
  /** Whether ranking waits for jieba to load. */
  waitsForJieba: boolean;
  regexes(): RegexSession;
  pinyin?: Pinyin;
}

interface MatchInput {
  candidate: FileMetadata;
  file: FileText;
}

type Predicate = (candidate: FileMetadata, has: (term: number) => boolean) => boolean;

export function mergeSpans(lists: Span[][]): Span[] {
  const nonEmpty = lists.filter((spans) => spans.length > 0);
  return nonEmpty.length === 1
    ? nonEmpty[0]
    : ([] as Span[]).concat(...nonEmpty).sort((left, right) => left.start - right.start);
}

/** Evaluates a query against a file's text: whether it matches, and where. */
export class QueryMatcher {
  /** All the query's terms, including negated ones. A span's `term` is an index into this array. */
  readonly terms: Term[] = [];
  private readonly finders: (Finder | undefined)[] = [];
  private readonly patterns: { source: string; flags: string; term: number }[] = [];
  private readonly test: Predicate;
  private readonly positiveTerms: number[];

  constructor(
    private readonly query: Query,
    private readonly options: MatchOptions,
    private readonly tools: MatchTools,
  ) {
    this.test = query.root ? this.compile(query.root) : () => true;
    this.positiveTerms = (query.root ? collectPositiveTerms(query.root) : []).map((term) =>
      this.terms.indexOf(term),
    );
  }

  /** Returns, for each input, the spans to highlight sorted by start, or undefined if it does not match. */
  async match(inputs: MatchInput[]): Promise<(Span[] | undefined)[]> {
    const { patterns } = this;
    const found =
      patterns.length > 0
        ? await this.tools.regexes().match(
            patterns,
            inputs.map(({ file }) => file.text),
          )
        : [];
    const results: (Span[] | undefined)[] = [];
    for (const [index, { candidate, file }] of inputs.entries()) {
      const raw: (Span[] | undefined)[] = [];
      patterns.forEach(
        ({ term }, patternIndex) => (raw[term] = pairsToSpans(found[index][patternIndex], term)),
      );
      const rawSpans = (term: number): Span[] => (raw[term] ??= this.finders[term]?.(file) ?? []);
      if (this.options.wholeWord)
        await this.prepareBoundaries(
          file.text,
          this.terms.flatMap((_, term) => rawSpans(term)),
        );
      const kept: (Span[] | undefined)[] = [];
      results.push(
        this.evaluate(
          candidate,
          file,
          (term) => (kept[term] ??= this.filterSpans(file, term, rawSpans(term))),
        ),
      );
    }
    return results;
  }

  /** Returns the capture groups of the first regex that is not negated, keyed by match start. */
  async captures(text: string): Promise<Map<number, string[]> | undefined> {
    const pattern = this.patterns.find(({ term }) => this.positiveTerms.includes(term));
    return pattern && (await this.tools.regexes().captures(pattern, text));
  }

  private evaluate(
    candidate: FileMetadata,
    file: FileText,
    getSpans: (term: number) => Span[],
  ): Span[] | undefined {
    const { same } = this.query;
    if (!same || this.positiveTerms.length === 0) {
      return this.test(candidate, (term) => getSpans(term).length > 0)
        ? mergeSpans(this.positiveTerms.map(getSpans))
        : undefined;
    }
    const spans = groupByUnit(file, mergeSpans(this.terms.map((_, term) => getSpans(term))), same)
      .filter((unit) => this.test(candidate, (term) => unit.some((span) => span.term === term)))
      .flat()
      .filter(({ term }) => this.positiveTerms.includes(term));
    return spans.length > 0 ? spans : undefined;
  }

  private filterSpans(file: FileText, term: number, spans: Span[]): Span[] {
    const isBoundary = (offset: number): boolean => isWordBoundary(file.text, offset, this.tools.segmenter);
    const whole = this.options.wholeWord
      ? spans.filter(({ start, end }) => isBoundary(start) && isBoundary(end))
      : spans;
    return this.terms[term].inHeading ? filterToHeadings(file, whole) : whole;
  }

  private async prepareBoundaries(text: string, spans: Span[]): Promise<void> {
    const runs = spans
      .flatMap(({ start, end }) => [start, end])
      .flatMap((offset) => findHanRunAt(text, offset)?.run ?? []);
    // Wait for jieba: these boundaries decide what matches, and that must not depend on timing.
    if (runs.length > 0) await this.tools.segmenter.prepare(runs, { wait: true });
  }

  private compile(node: QueryNode): Predicate {
    switch (node.kind) {
      case "filter":
        return compileFilter(node.filter);
      case "not": {
        const test = this.compile(node.child);
        return (candidate, has) => !test(candidate, has);
      }
      case "and":
      case "or": {
        const tests = node.children.map((child) => this.compile(child));
        const method = node.kind === "and" ? "every" : "some";
        return (candidate, has) => tests[method]((test) => test(candidate, has));
      }
      default: {
        const term = this.terms.push(node) - 1;
        if (node.kind !== "regex")
          this.finders[term] = compileFinder(node, term, this.options, this.tools.pinyin);
        else {
          const flags = new Set(`${node.flags}g${this.options.caseSensitive ? "" : "i"}`);
          this.patterns.push({ source: node.source, flags: [...flags].join(""), term });
        }
        return (_, has) => has(term);
      }
    }
  }
}

function pairsToSpans(pairs: Int32Array, term: number): Span[] {
  return Array.from({ length: pairs.length / 2 }, (_, index) => ({
    start: pairs[2 * index],
    end: pairs[2 * index + 1],
    term,
  }));
}
