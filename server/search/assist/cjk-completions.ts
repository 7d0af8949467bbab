// Completes CJK words. The index holds characters and bigrams, not words, so completions are sampled from the text of
// a few files that contain the prefix. A continuation is the text that follows the prefix in the same script.
import { loadCandidate } from "../../backends/backend";
import { fold } from "../../text/fold";
import { type AssistContext, withCandidates } from "./context";

const SAMPLE_FILES = 12;
const MAX_FILE_BYTES = 1 << 20;
const MAX_OCCURRENCES_PER_FILE = 16;
const MAX_WORD_LENGTH = 24;

const SCRIPTS = [
  String.raw`\p{sc=Han}`,
  String.raw`\p{sc=Katakana}ー`,
  String.raw`\p{sc=Hiragana}`,
  String.raw`\p{sc=Hangul}`,
];

/** Extends `prefix` to the end of its last word, or of the next word if that one is complete. Most frequent first. */
export async function completeCjkWord(context: AssistContext, prefix: string): Promise<string[]> {
  const script = SCRIPTS.find((members) => new RegExp(`[${members}]$`, "u").test(prefix));
  if (script === undefined) return [];
  const files = await withCandidates(
    context,
    { kind: "text", text: prefix },
    (found) => found.next(SAMPLE_FILES),
    true,
  );
  const continuation = new RegExp(`[${script}]{1,${MAX_WORD_LENGTH}}`, "uy");
  const continuations: string[] = [];
  for (const file of files.filter(({ size }) => size <= MAX_FILE_BYTES))
    continuations.push(...findContinuations((await loadCandidate(file))?.text ?? "", prefix, continuation));

  const hanSuffix = /\p{sc=Han}+$/u.exec(prefix)?.[0];
  const endings =
    hanSuffix === undefined ? continuations : await trimToWordEnds(context, hanSuffix, continuations);
  const counts = new Map<string, number>();
  for (const ending of endings) counts.set(ending, (counts.get(ending) ?? 0) + 1);
  return [...counts].sort((left, right) => right[1] - left[1]).map(([ending]) => prefix + ending);
}

/** If the text lacks the prefix as typed, both are folded, so that Traditional and Simplified forms find each other. */
function findContinuations(original: string, typed: string, continuation: RegExp): string[] {
  const [text, prefix] = original.includes(typed) ? [original, typed] : [fold(original), fold(typed)];
  const continuations: string[] = [];
  for (
    let at = text.indexOf(prefix);
    at >= 0 && continuations.length < MAX_OCCURRENCES_PER_FILE;
    at = text.indexOf(prefix, at + 1)
  ) {
    continuation.lastIndex = at + prefix.length;
    continuations.push(...(continuation.exec(text) ?? []));
  }
  return continuations;
}

/** Cuts each continuation at the first word boundary after `start`, the Han text that was typed. */
async function trimToWordEnds(
  { segmenter }: AssistContext,
  start: string,
  continuations: string[],
): Promise<string[]> {
  const runs = continuations.map((continuation) => fold(start + continuation));
  await segmenter.prepare(runs, { wait: false });
  const typedLength = Array.from(start).length;
  return runs.flatMap((run, index) => {
    let end = 0;
    for (const word of segmenter.cut(run)) {
      const { length } = Array.from(word);
      end += length;
      if (end <= typedLength) continue;
      // A following word of one character is usually a particle.
      return length > 1
        ? [
            Array.from(continuations[index])
              .slice(0, end - typedLength)
              .join(""),
          ]
        : [];
    }
    return [];
  });
}
