// Reads candidates and decides on them. The same code runs on the main thread and on the verifier threads, so all that
// it is given is plain data.
import type { CountResult, ScorePart } from "../../../shared/search";
import { Document } from "../../documents/document";
import { type DocumentSource, type Extractor, loadDocument, releaseDocument } from "../../documents/loader";
import { type Matches, mergeMatches } from "../../match/cursors";
import { compileLooseMatcher, type LooseTerm } from "../../match/loose-finder";
import { FOLDED, type MatchOptions } from "../../match/options";
import { type MatchTools, QueryMatcher } from "../../match/query-matcher";
import { Subject } from "../../match/views";
import { pathToUri } from "../../platform/paths";
import { loadScript } from "../../platform/script-loader";
import type { FileMetadata } from "../../query/filters";
import type { Query } from "../../query/syntax";
import { fold } from "../../text/fold";
import { loadPinyin } from "../../text/pinyin";
import { LineChooser } from "../lines/line-chooser";
import { countMatchedLines } from "../lines/matched-lines";
import { countMatches } from "../lines/matches";
import {
  type HitNames,
  type Piece,
  type Printer,
  type PrinterSpec,
  renderJson,
  type RenderOptions,
  renderWithPrinter,
} from "../lines/render";
import { weighTerm } from "../plan/loose-terms";
import { getTypedText } from "../plan/query-plan";
import { findHeadingWords, findNameWords } from "../plan/intent";
import { compileDefinitionFit } from "../rank/definition-fit";
import { computeHeadingFit } from "../rank/heading-fit";
import { compilePassageSignal } from "../rank/passage";
import { type Measurement, TextSignals } from "../rank/text-signals";

/** One pass of a search. */
export interface VerifierSpec {
  query: Query;
  /** For related files, which must have one of these in their text or their name, as well as match the query. */
  looseTerms?: LooseTerm[];
  isSentence?: boolean;
  matching: MatchOptions;
  rendering: RenderOptions;
  printer?: PrinterSpec;
  usesPinyin: boolean;
  waitsForJieba: boolean;
}

export interface FileTask {
  source: DocumentSource;
  /** Left out unless a filter tests it, or a printer needs a name that the source lacks: it would double the message. */
  metadata?: FileMetadata & { uri: string };
  hasBonusToCheck?: boolean;
}

/** What is known of a file that matches. */
export interface Verdict {
  /** Multipliers of the candidate's score, from its text. Each is at most 1. */
  factors: ScorePart[];
  /** Its hit, or the means to render that. Without it, the file is read again if it makes the page. */
  pieces?: Iterable<Piece>;
  /** About what keeping `pieces` costs. */
  heldBytes: number;
}

export type Counts = Pick<CountResult, "files" | "lines" | "matches">;

/** Decides what to keep of a hit, while its document is still in the read buffer. */
export type Keeper = (pieces: Iterable<Piece>, document: Document, index: number) => Omit<Verdict, "factors">;

interface VerifierTools extends MatchTools {
  extract?: Extractor;
  /** Called for a candidate that could not be verified. */
  onUnreadable(notice: string): unknown;
}

interface MatchedSubject {
  subject: Subject;
  matches: Matches;
  looseMatches?: Matches;
}

const NO_METADATA = { uri: "", path: "", repo: "", size: 0, modified: 0 };

export class Verifier {
  private readonly matcher: QueryMatcher;
  private readonly signals: TextSignals;
  private readonly computeDefinitionFit?: (document: Document, matches: Matches) => ScorePart[];
  private readonly mayBeHeading: boolean;
  private readonly chooser: LineChooser;
  private readonly loose?: {
    match: (subject: Subject) => Matches;
    computeFactors: (matches: Matches, path: string) => ScorePart[];
    isInName: (path: string) => boolean;
  };

  private constructor(
    private readonly spec: VerifierSpec,
    private readonly tools: VerifierTools,
    private readonly printer?: Printer,
  ) {
    const { query, matching, looseTerms } = spec;
    this.matcher = new QueryMatcher(query, matching, tools);
    this.signals = new TextSignals(looseTerms ? [] : this.matcher.terms);
    this.chooser = new LineChooser([
      ...this.matcher.terms.map((term) => ({ weight: weighTerm(term), typed: getTypedText(term) })),
      ...(looseTerms ?? []).map(({ weight }) => ({ weight })),
    ]);
    const nameWords = looseTerms ? undefined : findNameWords(query.root);
    this.computeDefinitionFit = nameWords && compileDefinitionFit(nameWords);
    this.mayBeHeading = !looseTerms && findHeadingWords(query.root).length > 0;
    if (!looseTerms) return;
    const folding = { ...FOLDED, hanVariants: matching.hanVariants };
    this.loose = {
      match: compileLooseMatcher(looseTerms, this.matcher.terms.length, folding, tools.pinyin),
      computeFactors: compilePassageSignal(looseTerms, this.matcher.terms.length, spec.isSentence),
      isInName(path) {
        const name = fold(path.slice(path.lastIndexOf("/") + 1), folding);
        return looseTerms.some(
          ({ matchesFileName, regions, text }) => matchesFileName && !regions && name.includes(text),
        );
      },
    };
  }

  static async create(spec: VerifierSpec, tools: Omit<VerifierTools, "pinyin">): Promise<Verifier> {
    const pinyin = spec.usesPinyin ? await loadPinyin() : undefined;
    return new Verifier(spec, { ...tools, pinyin }, spec.printer && loadPrinter(spec.printer));
  }

  /** Gives undefined for a file that is gone or does not match. `checkpoint` may throw to stop between two files. */
  async verify(tasks: FileTask[], keep: Keeper, checkpoint: () => void): Promise<(Verdict | undefined)[]> {
    const measurements: Measurement[] = [];
    const verdicts: (Verdict | undefined)[] = [];
    for (const [index, task] of tasks.entries()) {
      checkpoint();
      const matched = await this.match(task);
      if (!matched) {
        verdicts.push(undefined);
        continue;
      }
      const { subject, matches, looseMatches } = matched;
      const measurement =
        this.loose && looseMatches
          ? { factors: this.loose.computeFactors(looseMatches, task.source.path), hanRuns: [] }
          : this.signals.measure(subject.document.units, matches);
      if (task.hasBonusToCheck) measurement.factors.push(...this.computeLabelFits(matched));
      measurements.push(measurement);
      verdicts.push({
        factors: measurement.factors,
        ...keep(this.renderMatched(task, matched), subject.document, index),
      });
    }
    await this.signals.addHanFits(measurements, this.tools.segmenter, this.spec.waitsForJieba);
    return verdicts;
  }

  async count(tasks: FileTask[], checkpoint: () => void): Promise<Counts> {
    const counts = { files: 0, lines: 0, matches: 0 };
    for (const task of tasks) {
      checkpoint();
      const matched = await this.match(task);
      if (!matched) continue;
      const { document } = matched.subject;
      counts.files++;
      counts.lines += countMatchedLines(document.units, matched.matches);
      counts.matches += countMatches(matched.matches);
      releaseDocument(document);
    }
    return counts;
  }

  /** Reads a file again and hands over its hit a piece at a time. Returns false if it no longer matches. */
  async render(task: FileTask, write: (piece: Piece) => Promise<unknown>): Promise<boolean> {
    const matched = await this.match(task);
    if (!matched) return false;
    for (const piece of this.renderMatched(task, matched)) await write(piece);
    releaseDocument(matched.subject.document);
    return true;
  }

  private computeLabelFits({ subject: { document }, matches }: MatchedSubject): ScorePart[] {
    return [
      ...(this.computeDefinitionFit?.(document, matches) ?? []),
      ...(this.mayBeHeading ? computeHeadingFit(document, matches) : []),
    ];
  }

  private async match({ source, metadata = NO_METADATA }: FileTask): Promise<MatchedSubject | undefined> {
    const document = await loadDocument(source, this.tools.extract);
    if (!(document instanceof Document)) {
      // Extraction can fail on a file that has not changed, and then nothing else would tell of the missing hit.
      if (source.kind === "indexed" && source.extracted && !document.isMissing)
        await this.tools.onUnreadable(`${source.path} cannot be read as text: ${document.reason}.`);
      return undefined;
    }
    if (this.spec.printer?.omitsDocuments && document.format !== undefined) return undefined;
    const subject = new Subject(document);
    const matches = await this.matcher.match(metadata, subject);
    if (matches && !this.loose) return { subject, matches };
    if (matches && this.loose) {
      const looseMatches = this.loose.match(subject);
      const all = mergeMatches([matches, looseMatches]);
      if (all.terms.length > 0 || this.loose.isInName(source.path))
        return { subject, matches: all, looseMatches };
    }
    releaseDocument(document);
    return undefined;
  }

  private renderMatched(task: FileTask, { subject, matches }: MatchedSubject): Iterable<Piece> {
    const file = { subject, matches, chooser: this.chooser };
    return this.printer
      ? renderWithPrinter(file, this.spec.rendering, nameFile(task), this.printer)
      : renderJson(file, this.spec.rendering, (span) => this.matcher.findGroups(subject, span));
  }
}

function nameFile({ source, metadata = NO_METADATA }: FileTask): HitNames {
  if (source.kind !== "indexed") return metadata;
  return { uri: pathToUri(source.root, source.path), path: source.path, root: source.root };
}

function loadPrinter({ script, options }: PrinterSpec): Printer {
  return (loadScript(script) as { createPrinter(options: unknown): Printer }).createPrinter(options);
}
