import { plainLetters } from "./letters";
import type { Sound, Sounds } from "./sounds";

/** One character's worth of a query. The ways to read a query are the paths through its steps. */
export interface Step {
  sound: Sound;
  /** The steps that may follow; none at the query's end. */
  next: Step[];
}

const LONGEST_SYLLABLE = 6;
const MAX_WAYS = 12;
const MAX_WAY_LENGTH = 16;
/** With fewer, English words such as "get" and "bus" would be pinyin. */
const SYLLABLES_BEFORE_UNFINISHED = 2;

/** The first steps of reading `typed` as syllables or as initials. The last syllable may be unfinished if it must be. */
export function firstStepsOf(typed: string, sounds: Sounds): Step[] {
  const letters = plainLetters(typed);
  if (!/^[a-z']+$/.test(letters)) return [];
  const initials = stepsOf(letters, (piece) =>
    /^(?:.|[zcs]h)$/.test(piece) ? sounds.startingWith(piece) : undefined,
  );
  const whole = stepsOf(letters, (piece) => sounds.ofSyllable(piece));
  if (whole.length > 0) return [...whole, ...initials];
  const unfinished = stepsOf(letters, (piece, isLast) =>
    isLast ? sounds.startingWith(piece) : sounds.ofSyllable(piece),
  );
  return endsWithin(unfinished, SYLLABLES_BEFORE_UNFINISHED) ? initials : [...unfinished, ...initials];
}

/** Each path's sounds. Where paths are many or long, only their starts are given, which every match still has. */
export function waysOf(firstSteps: Step[]): Sound[][] {
  let ways = firstSteps.map(({ sound, next }) => ({ sounds: [sound], next }));
  for (let length = 1; length < MAX_WAY_LENGTH; length++) {
    const longer = ways.flatMap((way) =>
      way.next.length === 0
        ? way
        : way.next.map(({ sound, next }) => ({ sounds: [...way.sounds, sound], next })),
    );
    if (longer.length > MAX_WAYS) break;
    ways = longer;
  }
  return ways.map((way) => way.sounds);
}

/** Built from the end, so that every step leads there. */
function stepsOf(letters: string, soundOf: (piece: string, isLast: boolean) => Sound | undefined): Step[] {
  const stepsAt = new Array<Step[]>(letters.length + 1).fill([]);
  for (let start = letters.length - 1; start >= 0; start--) {
    stepsAt[start] = letters[start] === "'" ? stepsAt[start + 1] : [];
    for (let end = Math.min(letters.length, start + LONGEST_SYLLABLE); end > start; end--) {
      const isLast = end === letters.length;
      const sound =
        isLast || stepsAt[end].length > 0 ? soundOf(letters.slice(start, end), isLast) : undefined;
      if (sound) stepsAt[start].push({ sound, next: stepsAt[end] });
    }
  }
  return stepsAt[0];
}

function endsWithin(steps: Step[], count: number): boolean {
  return count > 0 && steps.some(({ next }) => next.length === 0 || endsWithin(next, count - 1));
}
