import { compileFilter, type FileMetadata, type FilteredFile } from "../query/filters";
import { collectPositiveTerms, type Query, type QueryNode, type Term } from "../query/syntax";
import type { Pinyin } from "../text/pinyin";
import { type Matches, mergeMatches, type Span, TermMatches } from "./cursors";
import { type Finder, NO_MATCH } from "./finder";
import { skipImages } from "./images";
import type { MatchOptions } from "./options";
import type { RegexBudget } from "./regex/budget";
import { RegexTerm } from "./regex/regex-term";
import { clipToRegions } from "./regions";
import { keepInHeadings, keepSameUnit } from "./structure";
import { type CompiledTerm, compileTerm } from "./term-finder";
import type { Subject } from "./views";
import type { WordCutter } from "./word-boundaries";
import { WordEdges } from "./word-edges";

/** The services that matching uses. */
export interface MatchTools {
  segmenter: WordCutter;
  pinyin?: Pinyin;
  /** Only a thread that another can stop has one. */
  regexBudget?: RegexBudget;
}

type Predicate = (file: FilteredFile, has: (term: number) => boolean) => boolean;

/** A query, compiled once, that tells of each document whether it matches and where. */
export class QueryMatcher {
  /** All the query's terms, including negated ones. A span's `term` is an index into this array. */
  readonly terms: Term[] = [];
  private readonly compiled: CompiledTerm[] = [];
  private readonly regexes = new Map<number, RegexTerm>();
  private readonly test: Predicate;
  private readonly positiveTerms: number[];
  private readonly staysInLine: boolean[];
  /** Telling a document's kind takes a look at its text, which only `is:generated` needs. */
  private testsKind = false;

  constructor(
    private readonly query: Query,
    private readonly options: MatchOptions,
    private readonly tools: MatchTools,
  ) {
    this.test = query.root ? this.compile(query.root) : () => true;
    this.staysInLine = this.terms.map(staysInLine);
    this.positiveTerms = (query.root ? collectPositiveTerms(query.root) : []).map((term) =>
      this.terms.indexOf(term),
    );
  }

  /** The matches to highlight, or undefined if the document does not match. It is scanned no further than needed. */
  async match(metadata: FileMetadata, subject: Subject): Promise<Matches | undefined> {
    const { document } = subject;
    const file: FilteredFile = { ...metadata, kind: this.testsKind ? document.kind : "authored" };
    const edges = this.options.wholeWord ? new WordEdges(document.units) : undefined;
    if (edges && !(subject.openReading(this.options) ?? document).units.isAscii)
      await this.settleEdges(subject, edges);

    const opened: (TermMatches | undefined)[] = [];
    const getMatches = (term: number): TermMatches => (opened[term] ??= this.open(term, subject, edges));
    const { same } = this.query;
    if (same && this.positiveTerms.length > 0) {
      const wanted = mergeMatches(this.positiveTerms.map(getMatches));
      return keepSameUnit(document, same, wanted, getMatches, (has) => this.test(file, has));
    }
    const isMatch = this.test(file, (term) => !getMatches(term).isEmpty);
    return isMatch ? mergeMatches(this.positiveTerms.map(getMatches)) : undefined;
  }

  /** The capture groups of a match, from the first, if its term is a regular expression. */
  findGroups(subject: Subject, span: Span): string[] | undefined {
    return this.regexes.get(span.term)?.findGroups(subject.document, span);
  }

  private open(term: number, subject: Subject, edges?: WordEdges): TermMatches {
    const { document } = subject;
    const regex = this.regexes.get(term);
    const clip = regex && ((end: number) => regex.openClipped(document, end, edges));
    const open = (): Finder => {
      const find = skipImages(this.compiled[term](subject, edges), document, clip);
      return this.terms[term].inHeading ? keepInHeadings(find, document) : find;
    };
    const staysInLine =
      this.staysInLine[term] && (regex !== undefined || !subject.openReading(this.options)?.joinsLines);
    return new TermMatches(term, document.units, open, staysInLine);
  }

  /** Walks every term until it meets no offset that jieba has yet to judge. */
  private async settleEdges(subject: Subject, edges: WordEdges): Promise<void> {
    do {
      for (let term = 0; term < this.terms.length; term++)
        for (const cursor = this.open(term, subject, edges).walk(); cursor.start !== NO_MATCH;)
          cursor.advance();
    } while (await edges.settle(this.tools.segmenter));
  }

  private compile(node: QueryNode): Predicate {
    switch (node.kind) {
      case "filter":
        this.testsKind ||= node.filter.field === "is" && node.filter.value === "generated";
        return compileFilter(node.filter);
      case "not": {
        const test = this.compile(node.child);
        return (file, has) => !test(file, has);
      }
      case "and":
      case "or": {
        const tests = node.children.map((child) => this.compile(child));
        const method = node.kind === "and" ? "every" : "some";
        return (file, has) => tests[method]((test) => test(file, has));
      }
      default: {
        const term = this.terms.push(node) - 1;
        this.compiled[term] =
          node.kind === "regex"
            ? this.compileRegex(node, term)
            : compileTerm(node, this.options, this.tools.pinyin);
        return (_, has) => has(term);
      }
    }
  }

  private compileRegex(node: Term & { kind: "regex" }, term: number): CompiledTerm {
    const { regexBudget } = this.tools;
    if (!regexBudget) throw new Error("A regular expression may run only where it can be stopped.");
    const regex = new RegexTerm(node, this.options, regexBudget);
    this.regexes.set(term, regex);
    const { regions } = node;
    return ({ document }, edges) => {
      const find = regex.open(document, edges);
      if (!regions) return find;
      return clipToRegions(find, (end) => regex.openClipped(document, end, edges), document, regions);
    };
  }
}

function staysInLine(term: Term): boolean {
  if (term.kind === "regex") return !term.mentionsBreaks;
  return (term.kind === "text" || term.kind === "definition") && !/[\r\n]/.test(term.text);
}
