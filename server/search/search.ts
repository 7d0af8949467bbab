// The entry points of the search layer. A search runs the exact pass, then the related pass if the page has room, and
// builds the page. If there is no exact hit, it looks for a "did you mean" suggestion.
import type {
  CountResult,
  SearchParams,
  SearchResult,
  SimilarParams,
  SimilarResult,
} from "../../shared/search";
import type { LooseTerm } from "../match/loose-finder";
import { InputError } from "../platform/errors";
import { describeQuery } from "../query/describe";
import { buildFacets } from "../query/facets";
import { addFilters, parseAlternatives } from "../query/parse";
import { findSubject } from "../query/subject";
import { hasNode, type Query } from "../query/syntax";
import { fold } from "../text/fold";
import { loadPinyin } from "../text/pinyin";
import type { AssistContext } from "./assist/context";
import { extractKeywords } from "./assist/keywords";
import { suggestQuery } from "./assist/suggest";
import { countExact } from "./count";
import { findExact } from "./exact-pass";
import { PageCollector } from "./hit-json";
import { type HitSink, Page } from "./page";
import { findRelated, findRelatedToQuery } from "./related-pass";
import { SearchRun, type SearchContext } from "./search-run";

type PageResult = Omit<SearchResult, "complete" | "notices">;

/** Given a sink, the hits go there as they are found, and the result has none. */
export function search(
  context: SearchContext,
  params: SearchParams,
  signal: AbortSignal,
  sink?: HitSink,
): Promise<SearchResult> {
  return withRun(context, params, signal, async (run) => {
    const found = await findPage(run, params, sink);
    const isOneQuery = (params.mode ?? "query") === "query" && !params.alternatives?.length;
    const shouldSuggest = isOneQuery && found.total === 0;
    const suggestion = shouldSuggest
      ? await suggestQuery(
          createAssistContext(context, params, signal),
          params.query,
          parseRequestQuery(params),
        )
      : undefined;
    return suggestion === undefined ? found : { ...found, suggestion };
  });
}

export function count(
  context: SearchContext,
  params: SearchParams,
  signal: AbortSignal,
): Promise<CountResult> {
  return withRun(context, params, signal, async (run) => countExact(run, await prepareQuery(run, params)));
}

/** Finds the files that share the most keywords with `text`. */
export async function findSimilar(
  context: SearchContext,
  text: string,
  params: SimilarParams,
  signal: AbortSignal,
  sink?: HitSink,
): Promise<SimilarResult> {
  const keywords = await extractKeywords(createAssistContext(context, { query: "" }, signal), text);
  const result = await withRun(context, { ...params, query: "" }, signal, async (run) => {
    const maxWeight = Math.max(...keywords.map(({ weight }) => weight));
    const terms = keywords.map(({ word, weight }): LooseTerm => ({
      kind: "text",
      text: fold(word, run.options),
      weight: weight / maxWeight,
      matchesFileName: false,
    }));
    const excludedUris = new Set(params.uri === undefined ? [] : [params.uri]);
    const collector = new PageCollector();
    await findRelated(run, { terms, excludedUris }, new Page(run, sink ?? collector, params));
    return { hits: collector.hits, total: 0, totalIsExact: true };
  });
  return { ...result, keywords: keywords.map(({ word }) => word) };
}

/** Creates the context for suggestions and completions. Its trial searches use the options in `params`. */
export function createAssistContext(
  context: SearchContext,
  params: SearchParams,
  signal: AbortSignal,
): AssistContext {
  const hasHits = async (query: string): Promise<boolean> => {
    const probe = {
      ...params,
      query,
      offset: 0,
      limit: 1,
      maxLines: 0,
      related: false,
      facets: false,
      matches: false,
      lineMatches: false,
    };
    try {
      // One hit is enough, and a search that is not sorted by relevance stops at its first.
      return (
        (await withRun(context, probe, signal, (run) => findPage(run, { ...probe, sort: "size" }))).hits
          .length > 0
      );
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  return { backend: context.backend, segmenter: context.segmenter, signal, hasHits };
}

async function withRun<Found>(
  context: SearchContext,
  params: SearchParams,
  signal: AbortSignal,
  find: (run: SearchRun) => Promise<Found>,
): Promise<Found & Pick<SearchResult, "complete" | "notices">> {
  const run = new SearchRun(context, params, signal);
  const found = await find(run).finally(() => run.finish());
  return { ...found, complete: run.complete, ...(run.notices.size > 0 && { notices: [...run.notices] }) };
}

async function prepareQuery(run: SearchRun, params: SearchParams): Promise<Query> {
  const query = run.scope.resolve(parseRequestQuery(params));
  if (hasNode(query.root, "pinyin")) run.pinyin = await loadPinyin();
  return query;
}

async function findPage(run: SearchRun, params: SearchParams, sink?: HitSink): Promise<PageResult> {
  const query = await prepareQuery(run, params);
  const { root } = query;
  if (!root) return { hits: [], total: 0, totalIsExact: true };
  const collector = new PageCollector();
  const page = new Page(run, sink ?? collector, params, params.explain);
  const exact = await findExact(run, { ...query, root }, query.sort ?? params.sort ?? "relevance", page);
  const hasRoom = page.k > 0 && params.related !== false && (params.mode ?? "query") === "query";
  if (hasRoom) await findRelatedToQuery(run, root, exact.verified, page, params);
  const subject = params.matches || params.lineMatches ? findSubject(root) : undefined;
  return {
    hits: collector.hits,
    total: exact.total,
    totalIsExact: exact.totalIsExact,
    ...(params.facets && { facets: buildFacets(await exact.countFacets()) }),
    ...(params.explain && { interpretation: describeQuery(query) }),
    ...(subject && { subject }),
  };
}

function parseRequestQuery({ query, alternatives = [], mode = "query", filters = [] }: SearchParams): Query {
  return addFilters(parseAlternatives([query, ...alternatives], mode), filters);
}
