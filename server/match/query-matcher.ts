import { compileFilter } from "../query/filters";
import {
  collectPositiveTerms,
  type FileMetadata,
  type Query,
  type QueryNode,
  type Term,
} from "../query/syntax";
import type { Pinyin } from "../text/pinyin";
import type { Segmenter } from "../text/segmenter/segmenter";
import type { FileText } from "./file-text";
import type { MatchOptions } from "./options";
import type { RegexSession } from "./regex/regex-runner";
import type { Span } from "./spans";
import { finderOf, type Finder } from "./term-finder";
import { groupByUnit, inHeadings } from "./units";
import { hanRunAt, isWordEdge } from "./word-edges";

/** What matching needs beyond the text. One set serves one search. */
export interface MatchTools {
  segmenter: Segmenter;
  /** Whether ranking waits for jieba to load. */
  waitsForJieba: boolean;
  regexes(): RegexSession;
  pinyin?: Pinyin;
}

interface Subject {
  candidate: FileMetadata;
  file: FileText;
}

type Test = (candidate: FileMetadata, has: (term: number) => boolean) => boolean;

export function mergeSpans(lists: Span[][]): Span[] {
  const filled = lists.filter((spans) => spans.length > 0);
  return filled.length === 1
    ? filled[0]
    : ([] as Span[]).concat(...filled).sort((left, right) => left.start - right.start);
}

/** Decides on a file's own text whether it matches a query, and where. */
export class QueryMatcher {
  /** All the query's terms, excluded ones too; a span's `term` is a place here. */
  readonly terms: Term[] = [];
  private readonly finders: (Finder | undefined)[] = [];
  private readonly patterns: { source: string; flags: string; term: number }[] = [];
  private readonly test: Test;
  private readonly wanted: number[];

  constructor(
    private readonly query: Query,
    private readonly options: MatchOptions,
    private readonly tools: MatchTools,
  ) {
    this.test = query.root ? this.compile(query.root) : () => true;
    this.wanted = (query.root ? collectPositiveTerms(query.root) : []).map((term) =>
      this.terms.indexOf(term),
    );
  }

  /** For each subject the spans to show, by start; undefined if it does not match. */
  async match(subjects: Subject[]): Promise<(Span[] | undefined)[]> {
    const { patterns } = this;
    const found =
      patterns.length > 0
        ? await this.tools.regexes().match(
            patterns,
            subjects.map(({ file }) => file.text),
          )
        : [];
    const results: (Span[] | undefined)[] = [];
    for (const [index, { candidate, file }] of subjects.entries()) {
      const raw: (Span[] | undefined)[] = [];
      patterns.forEach(({ term }, place) => (raw[term] = spansOfPairs(found[index][place], term)));
      const rawSpans = (term: number): Span[] => (raw[term] ??= this.finders[term]?.(file) ?? []);
      if (this.options.wholeWord)
        await this.prepareEdges(
          file.text,
          this.terms.flatMap((_, term) => rawSpans(term)),
        );
      const kept: (Span[] | undefined)[] = [];
      results.push(
        this.decide(candidate, file, (term) => (kept[term] ??= this.narrow(file, term, rawSpans(term)))),
      );
    }
    return results;
  }

  /** What the regular expressions captured, by where each match starts. */
  async captures(text: string): Promise<Map<number, string[]> | undefined> {
    const pattern = this.patterns.find(({ term }) => this.wanted.includes(term));
    return pattern && (await this.tools.regexes().captures(pattern, text));
  }

  private decide(
    candidate: FileMetadata,
    file: FileText,
    spansOf: (term: number) => Span[],
  ): Span[] | undefined {
    const { same } = this.query;
    if (!same || this.wanted.length === 0) {
      return this.test(candidate, (term) => spansOf(term).length > 0)
        ? mergeSpans(this.wanted.map(spansOf))
        : undefined;
    }
    const spans = groupByUnit(file, mergeSpans(this.terms.map((_, term) => spansOf(term))), same)
      .filter((unit) => this.test(candidate, (term) => unit.some((span) => span.term === term)))
      .flat()
      .filter(({ term }) => this.wanted.includes(term));
    return spans.length > 0 ? spans : undefined;
  }

  private narrow(file: FileText, term: number, spans: Span[]): Span[] {
    const isEdge = (offset: number): boolean => isWordEdge(file.text, offset, this.tools.segmenter);
    const whole = this.options.wholeWord
      ? spans.filter(({ start, end }) => isEdge(start) && isEdge(end))
      : spans;
    return this.terms[term].inHeading ? inHeadings(file, whole) : whole;
  }

  private async prepareEdges(text: string, spans: Span[]): Promise<void> {
    const runs = spans
      .flatMap(({ start, end }) => [start, end])
      .flatMap((offset) => hanRunAt(text, offset)?.run ?? []);
    // These cuts decide what matches, which must not depend on how soon jieba answers.
    if (runs.length > 0) await this.tools.segmenter.prepare(runs, { wait: true });
  }

  private compile(node: QueryNode): Test {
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
        if (node.kind !== "regex") this.finders[term] = finderOf(node, term, this.options, this.tools.pinyin);
        else {
          const flags = new Set(`${node.flags}g${this.options.caseSensitive ? "" : "i"}`);
          this.patterns.push({ source: node.source, flags: [...flags].join(""), term });
        }
        return (_, has) => has(term);
      }
    }
  }
}

function spansOfPairs(pairs: Int32Array, term: number): Span[] {
  return Array.from({ length: pairs.length / 2 }, (_, index) => ({
    start: pairs[2 * index],
    end: pairs[2 * index + 1],
    term,
  }));
}
