import { normalizePinyin } from "./letters";
import type { SyllableSet, SyllableIndex } from "./sounds";

/** One character's worth of a query. The ways to read a query are the paths through its steps. */
export interface Step {
  accepts: SyllableSet;
  /** The steps that may follow; none at the query's end. */
  next: Step[];
}

const MAX_SYLLABLE_LENGTH = 6;
const MAX_PATHS = 12;
const MAX_PATH_LENGTH = 16;
/** With fewer, English words such as "get" and "bus" would be pinyin. */
const SYLLABLES_BEFORE_UNFINISHED = 2;

/** The first steps of reading `typed` as syllables or as initials. The last syllable may be unfinished if it must be. */
export function parsePinyin(typed: string, sounds: SyllableIndex): Step[] {
  const letters = normalizePinyin(typed);
  if (!/^[a-z']+$/.test(letters)) return [];
  const initials = buildSteps(letters, (piece) =>
    /^(?:.|[zcs]h)$/.test(piece) ? sounds.findByPrefix(piece) : undefined,
  );
  const whole = buildSteps(letters, (piece) => sounds.findExact(piece));
  if (whole.length > 0) return [...whole, ...initials];
  const unfinished = buildSteps(letters, (piece, isLast) =>
    isLast ? sounds.findByPrefix(piece) : sounds.findExact(piece),
  );
  return endsWithin(unfinished, SYLLABLES_BEFORE_UNFINISHED) ? initials : [...unfinished, ...initials];
}

/** Each path's sounds. Where paths are many or long, only their starts are given, which every match still has. */
export function listPaths(firstSteps: Step[]): SyllableSet[][] {
  let paths = firstSteps.map(({ accepts, next }) => ({ sounds: [accepts], next }));
  for (let length = 1; length < MAX_PATH_LENGTH; length++) {
    const longer = paths.flatMap((path) =>
      path.next.length === 0
        ? path
        : path.next.map(({ accepts, next }) => ({ sounds: [...path.sounds, accepts], next })),
    );
    if (longer.length > MAX_PATHS) break;
    paths = longer;
  }
  return paths.map((path) => path.sounds);
}

/** Built from the end, so that every step leads there. */
function buildSteps(
  letters: string,
  lookUp: (piece: string, isLast: boolean) => SyllableSet | undefined,
): Step[] {
  const stepsAt = new Array<Step[]>(letters.length + 1).fill([]);
  for (let start = letters.length - 1; start >= 0; start--) {
    stepsAt[start] = letters[start] === "'" ? stepsAt[start + 1] : [];
    for (let end = Math.min(letters.length, start + MAX_SYLLABLE_LENGTH); end > start; end--) {
      const isLast = end === letters.length;
      const accepts =
        isLast || stepsAt[end].length > 0 ? lookUp(letters.slice(start, end), isLast) : undefined;
      if (accepts) stepsAt[start].push({ accepts, next: stepsAt[end] });
    }
  }
  return stepsAt[0];
}

function endsWithin(steps: Step[], count: number): boolean {
  return count > 0 && steps.some(({ next }) => next.length === 0 || endsWithin(next, count - 1));
}
