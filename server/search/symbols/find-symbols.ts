// Finds definitions by a part of their name. The index is asked in three passes, for the files that define the whole
// name, a name that starts so, and any that holds it; each pass ends once the answer is full of names that fit as well.
import { setImmediate } from "node:timers/promises";
import { LIMITS } from "../../../shared/limits";
import type { Position } from "../../../shared/search";
import { type Backend, type Candidate, loadCandidate } from "../../backends/backend";
import type { Document } from "../../documents/document";
import { detectExtractedFormat } from "../../documents/extraction/detection";
import { detectLanguage } from "../../documents/languages";
import { LineCounter } from "../../documents/lines";
import { releaseDocument } from "../../documents/loader";
import { categorizeDefinition, type SymbolCategory } from "../../documents/outline/categories";
import { isDefinition } from "../../documents/outline/code-outline";
import { findSyntaxTable } from "../../documents/outline/languages/tables";
import { DEFINITION } from "../../scoring/weights";
import type { SearchContext } from "../search-run";
import { NAME_FIT, type NameFit, SymbolQuery } from "./symbol-query";

/** Bounds a pass for which the index cannot tell the files that define a name from those that use it. */
const MAX_READ = { files: 1000, bytes: 64 << 20 };
const BATCH_FILES = 64;
const YIELD_INTERVAL_MS = 10;

export interface FoundSymbol {
  name: string;
  category: SymbolCategory;
  /** The nearest name around it. */
  container?: string;
  uri: string;
  /** Of its name. */
  start: Position;
  end: Position;
}

interface Rank {
  fit: NameFit;
  isAsTyped: boolean;
  length: number;
  kindWeight: number;
}

/** The best first. Those that rank alike come in the order of their files. */
export async function findSymbols(
  { backend, settings }: SearchContext,
  text: string,
  signal: AbortSignal,
): Promise<FoundSymbol[]> {
  if (text.trim() === "") return [];
  const query = new SymbolQuery(text.trim(), { hanVariants: settings.foldHanVariants });
  const collector = new SymbolCollector(backend, query, signal);
  for (const fit of [NAME_FIT.whole, NAME_FIT.prefix, NAME_FIT.middle]) await collector.collect(fit);
  return collector.best.map(({ symbol }) => symbol);
}

class SymbolCollector {
  best: (Rank & { symbol: FoundSymbol })[] = [];
  private readonly readUris = new Set<string>();
  private yieldAt = performance.now() + YIELD_INTERVAL_MS;

  constructor(
    private readonly backend: Backend,
    private readonly query: SymbolQuery,
    private readonly signal: AbortSignal,
  ) {}

  async collect(fit: NameFit): Promise<void> {
    if (this.isFull(fit)) return;
    const read = { files: 0, bytes: 0 };
    for await (const candidate of this.listCandidates(fit)) {
      await this.checkpoint();
      if (this.readUris.has(candidate.uri) || !mayDefineNames(candidate.path)) continue;
      this.readUris.add(candidate.uri);
      const document = await loadCandidate(candidate);
      if (!document) continue;
      this.addDefinitions(document, candidate.uri);
      releaseDocument(document);
      read.files++;
      read.bytes += candidate.size;
      if (this.isFull(fit) || read.files >= MAX_READ.files || read.bytes >= MAX_READ.bytes) return;
    }
  }

  private isFull(fit: NameFit): boolean {
    return this.best.length === LIMITS.symbols && this.best[LIMITS.symbols - 1].fit <= fit;
  }

  private async *listCandidates(fit: NameFit): AsyncGenerator<Candidate> {
    const candidates = await this.backend.select(this.query.select(fit), this.signal);
    try {
      for (let batch; (batch = await candidates.next(BATCH_FILES)).length > 0;) yield* batch;
    } finally {
      candidates.close();
    }
  }

  /** Files are read with blocking calls, so a cancellation arrives only if the thread is given up now and then. */
  private async checkpoint(): Promise<void> {
    if (performance.now() >= this.yieldAt) {
      await setImmediate();
      this.yieldAt = performance.now() + YIELD_INTERVAL_MS;
    }
    this.signal.throwIfAborted();
  }

  private addDefinitions(document: Document, uri: string): void {
    const { units, outline } = document;
    const last = this.best.at(LIMITS.symbols - 1);
    const matches = outline.symbols.filter(isDefinition).flatMap((definition) => {
      const match = this.query.match(document, definition);
      if (!match) return [];
      const { kind, start, end } = definition;
      const rank = { ...match, length: end - start, kindWeight: DEFINITION[kind] };
      return last && compareRanks(rank, last) >= 0 ? [] : { rank, definition };
    });
    const kept = matches
      .sort((left, right) => compareRanks(left.rank, right.rank))
      .slice(0, LIMITS.symbols)
      .sort((left, right) => left.definition.start - right.definition.start);
    const lines = new LineCounter(units);
    for (const { rank, definition } of kept) {
      const symbol = {
        name: units.slice(definition.start, definition.end),
        category: categorizeDefinition(document, definition),
        container: outline.findContainerName(definition),
        uri,
        start: lines.positionAt(definition.start),
        end: lines.positionAt(definition.end),
      };
      this.best.push({ ...rank, symbol });
    }
    if (kept.length > 0) this.best = this.best.sort(compareRanks).slice(0, LIMITS.symbols);
  }
}

/** An editor could not go to a place in extracted text, such as that of `lib.c.gz`. */
function mayDefineNames(path: string): boolean {
  return !detectExtractedFormat(path) && findSyntaxTable(detectLanguage(path), path)?.hasShapes === true;
}

function compareRanks(left: Rank, right: Rank): number {
  return (
    left.fit - right.fit ||
    Number(right.isAsTyped) - Number(left.isAsTyped) ||
    left.length - right.length ||
    right.kindWeight - left.kindWeight
  );
}
