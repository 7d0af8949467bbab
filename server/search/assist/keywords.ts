import { idf } from "../../scoring/bm25";
import { SINGLE_FILE_KEYWORD } from "../../scoring/weights";
import { fold } from "../../text/fold";
import { tokenize, WORD } from "../../text/tokens";
import type { AssistContext } from "./context";

const MAX_TEXT_LENGTH = 200_000;
const MAX_WEIGHED_WORDS = 300;
const MAX_KEYWORDS = 25;

const HAN_RUN = /\p{sc=Han}{2,}/gu;
/** Hiragana is skipped: Japanese uses it for grammar, and writes content words in kanji and katakana. */
const KATAKANA_WORD = /\p{sc=Katakana}[\p{sc=Katakana}ー]+/gu;
const HANGUL_WORD = /\p{sc=Hangul}{2,}/gu;
/** The most common particles, and the endings that turn a noun into a verb. */
const KOREAN_ENDING =
  /(?<=..)(?:[합됩입]니다|[하되](?:는|면|고|여|지|기|려면)|하십시오|에서|으로|에게|부터|까지|[은는이가을를의에로와과도한할된])$/u;

interface Keyword {
  word: string;
  weight: number;
}

/**
 * Picks a text's keywords by tf-idf, like Lucene's MoreLikeThis. Sorted by weight, and scaled so that the first has
 * weight 1.
 */
export async function extractKeywords(context: AssistContext, text: string): Promise<Keyword[]> {
  const termFrequencies = new Map<string, { word: string; count: number }>();
  for (const word of await splitWords(context, text.slice(0, MAX_TEXT_LENGTH))) {
    const entry = termFrequencies.get(fold(word)) ?? { word, count: 0 };
    entry.count++;
    termFrequencies.set(fold(word), entry);
  }
  // Among equally frequent words, prefer longer ones: they are more likely to be rare elsewhere.
  const frequent = [...termFrequencies.values()]
    .sort(
      (left, right) =>
        right.count - left.count || Buffer.byteLength(right.word) - Buffer.byteLength(left.word),
    )
    .slice(0, MAX_WEIGHED_WORDS);
  const { docCount, docFrequencies } = await context.backend.frequencies(
    frequent.map(({ word }) => word),
    context.signal,
  );
  const keywords = frequent
    .map(({ word, count }, index) => ({
      word,
      weight: (1 + Math.log(count)) * computeKeywordIdf(docFrequencies[index], docCount),
    }))
    .filter(({ weight }) => weight > 0)
    .sort((left, right) => right.weight - left.weight)
    .slice(0, MAX_KEYWORDS);
  return keywords.map(({ word, weight }) => ({ word, weight: weight / keywords[0].weight }));
}

function computeKeywordIdf(docFrequency: number, docCount: number): number {
  if (docFrequency === 0) return 0;
  const weight = idf(docFrequency, docCount);
  return docFrequency === 1 ? weight * SINGLE_FILE_KEYWORD : weight;
}

async function splitWords({ segmenter }: AssistContext, original: string): Promise<string[]> {
  const text = original.normalize("NFKC");
  const runs = text.match(HAN_RUN) ?? [];
  const folded = runs.map((run) => fold(run));
  await segmenter.prepare(folded, { wait: false });
  const han = runs.flatMap((run, index) => {
    // The segmenter works on folded text, but keywords are shown in their original form.
    const characters = Array.from(run);
    return segmenter.cut(folded[index]).map((word) => characters.splice(0, Array.from(word).length).join(""));
  });
  return [
    ...tokenize(text)
      .filter(
        (token) => token.class === WORD && /^[\p{L}_].{2,63}$/u.test(token.text) && /\p{L}/u.test(token.text),
      )
      .map((token) => token.text),
    ...han.filter((word) => Array.from(word).length > 1),
    ...(text.match(KATAKANA_WORD) ?? []),
    ...(text.match(HANGUL_WORD) ?? []).map((word) => word.replace(KOREAN_ENDING, "")),
  ];
}
