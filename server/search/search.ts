import type { SearchParams, SearchResult, SimilarParams, SimilarResult } from "../../shared/search";
import type { LooseTerm } from "../match/loose-finder";
import { InputError } from "../platform/errors";
import { describeQuery } from "../query/describe";
import type { QueryNode } from "../query/syntax";
import { fold } from "../text/fold";
import { loadPinyin } from "../text/pinyin";
import type { AssistContext } from "./assist/context";
import { facetsOf } from "./assist/facets";
import { tellingWords } from "./assist/keywords";
import { suggestQuery } from "./assist/suggest";
import { findExact } from "./exact-pass";
import { collectWhole, type HitCollector, pageOf, wantedBy } from "./page";
import { loosenedTermsOf, looseTermsOf, pinyinTermsOf, strictPartOf } from "./plan/loose-terms";
import type { Ranked } from "./rank/best-files";
import { findRelated } from "./related-pass";
import { queryOf, usesPinyin } from "./request";
import { Scope } from "./scope";
import { SearchRun, type SearchContext } from "./search-run";

type Found = Omit<SearchResult, "complete" | "notices">;

export function search(
  context: SearchContext,
  params: SearchParams,
  signal: AbortSignal,
  collect: HitCollector = collectWhole,
): Promise<SearchResult> {
  return withRun(context, params, signal, async (run) => {
    const found = await findPage(run, params, collect);
    const asksForHelp = (params.mode ?? "query") === "query" && found.total === 0;
    const suggestion = asksForHelp
      ? await suggestQuery(createAssistContext(context, params, signal), params.query, queryOf(params))
      : undefined;
    return suggestion === undefined ? found : { ...found, suggestion };
  });
}

/** Files that share the most telling words of `text`. */
export async function findSimilar(
  context: SearchContext,
  text: string,
  params: SimilarParams,
  signal: AbortSignal,
): Promise<SimilarResult> {
  const words = await tellingWords(createAssistContext(context, { query: "" }, signal), text);
  const result = await withRun(context, { ...params, query: "" }, signal, async (run) => {
    const heaviest = Math.max(...words.map(({ weight }) => weight));
    const terms = words.map(({ word, weight }): LooseTerm => ({
      kind: "text",
      text: fold(word, run.options),
      weight: weight / heaviest,
      names: false,
    }));
    const taken = new Set(params.uri === undefined ? [] : [params.uri]);
    const best = await findRelated(run, { terms, taken, wanted: wantedBy(params) });
    return { hits: await collectWhole(pageOf(run, best, params)), total: 0, totalIsExact: true };
  });
  return { ...result, keywords: words.map(({ word }) => word) };
}

/** What suggestions and completions work with; they are tried under the options of `params`. */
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
    };
    try {
      // Any hit will do, and a sorted search stops at its first.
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

async function withRun(
  context: SearchContext,
  params: SearchParams,
  signal: AbortSignal,
  find: (run: SearchRun) => Promise<Found>,
): Promise<SearchResult> {
  const { settings } = context;
  const { caseSensitive = false, wholeWord = false } = params;
  const options = {
    ...params,
    caseSensitive,
    wholeWord,
    hanVariants: settings.foldHanVariants,
    preview: settings,
  };
  const scope = new Scope(params, context.folders, settings.cluster.url !== "");
  const run = new SearchRun(context, options, scope, signal);
  const found = await find(run).finally(() => run.finish());
  return { ...found, complete: run.complete, ...(run.notices.size > 0 && { notices: [...run.notices] }) };
}

async function findPage(run: SearchRun, params: SearchParams, collect = collectWhole): Promise<Found> {
  const query = run.scope.resolve(queryOf(params));
  const { root } = query;
  if (!root) return { hits: [], total: 0, totalIsExact: true };
  if (usesPinyin(root)) run.tools.pinyin = await loadPinyin();
  const wanted = wantedBy(params);
  const exact = await findExact(run, query, query.sort ?? params.sort ?? "relevance", wanted);
  const hasRoom =
    exact.best.length < wanted && params.related !== false && (params.mode ?? "query") === "query";
  const related = hasRoom ? await relatedTo(run, root, exact.best, wanted - exact.best.length) : [];
  return {
    hits: await collect(pageOf(run, [...exact.best, ...related], params)),
    total: exact.total,
    totalIsExact: exact.totalIsExact,
    ...(params.facets && { facets: facetsOf(await exact.tally()) }),
    ...(params.explain && { interpretation: describeQuery(query) }),
  };
}

async function relatedTo(
  run: SearchRun,
  root: QueryNode,
  exact: Ranked[],
  wanted: number,
): Promise<Ranked[]> {
  const texts = loosenedTermsOf(root);
  const terms = looseTermsOf(texts, run.options);
  const readings = pinyinTermsOf(texts);
  if (readings.length > 0 && (await run.context.mayHaveHan())) {
    const pinyin = (run.tools.pinyin = await loadPinyin());
    terms.push(...readings.filter(({ text }) => pinyin.spellings(text).length > 0));
  }
  return findRelated(run, {
    terms,
    strict: strictPartOf(root),
    taken: new Set(exact.map(({ uri }) => uri)),
    wanted,
  });
}
