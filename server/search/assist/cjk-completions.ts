// The index holds CJK text as characters and pairs, not words. So words are read off a few files that hold the prefix.
import { fold } from "../../text/fold";
import { type AssistContext, withCandidates } from "./context";

const FILES = 12;
const LARGEST_FILE = 1 << 20;
const PLACES_PER_FILE = 16;
const LONGEST_WORD = 24;

const SCRIPTS = [
  String.raw`\p{sc=Han}`,
  String.raw`\p{sc=Katakana}ー`,
  String.raw`\p{sc=Hiragana}`,
  String.raw`\p{sc=Hangul}`,
];

/** `prefix` to the end of the word that it stops in, or of the next; the commonest first. */
export async function cjkCompletions(context: AssistContext, prefix: string): Promise<string[]> {
  const script = SCRIPTS.find((members) => new RegExp(`[${members}]$`, "u").test(prefix));
  if (script === undefined) return [];
  const files = await withCandidates(
    context,
    { kind: "text", text: prefix },
    (found) => found.next(FILES),
    true,
  );
  const sequel = new RegExp(`[${script}]{1,${LONGEST_WORD}}`, "uy");
  const sequels: string[] = [];
  for (const file of files.filter(({ size }) => size <= LARGEST_FILE))
    sequels.push(...sequelsIn((await file.load())?.text ?? "", prefix, sequel));

  const hanEnd = /\p{sc=Han}+$/u.exec(prefix)?.[0];
  const endings = hanEnd === undefined ? sequels : await wordEndings(context, hanEnd, sequels);
  const counts = new Map<string, number>();
  for (const ending of endings) counts.set(ending, (counts.get(ending) ?? 0) + 1);
  return [...counts].sort((left, right) => right[1] - left[1]).map(([ending]) => prefix + ending);
}

/** What follows `prefix` in the same script. Text in the other form of Han is folded to find it. */
function sequelsIn(original: string, typed: string, sequel: RegExp): string[] {
  const [text, prefix] = original.includes(typed) ? [original, typed] : [fold(original), fold(typed)];
  const sequels: string[] = [];
  for (
    let at = text.indexOf(prefix);
    at >= 0 && sequels.length < PLACES_PER_FILE;
    at = text.indexOf(prefix, at + 1)
  ) {
    sequel.lastIndex = at + prefix.length;
    sequels.push(...(sequel.exec(text) ?? []));
  }
  return sequels;
}

async function wordEndings(
  { segmenter }: AssistContext,
  start: string,
  sequels: string[],
): Promise<string[]> {
  const runs = sequels.map((sequel) => fold(start + sequel));
  await segmenter.prepare(runs, { wait: false });
  const typedLength = Array.from(start).length;
  return runs.flatMap((run, index) => {
    let end = 0;
    for (const word of segmenter.cut(run)) {
      const { length } = Array.from(word);
      end += length;
      if (end <= typedLength) continue;
      // A next word of one character is mostly a particle.
      return length > 1
        ? [
            Array.from(sequels[index])
              .slice(0, end - typedLength)
              .join(""),
          ]
        : [];
    }
    return [];
  });
}
