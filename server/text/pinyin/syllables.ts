// Parses typed pinyin into a graph of steps. Letters can often be divided in several ways ("xian" is also "xi
// an"), and may be whole syllables or initials. Each step matches one Han character, and each path through
// the graph is one way to read the letters.

const MAX_SYLLABLE_LENGTH = 6;
const MAX_PATHS = 12;
const MAX_PATH_LENGTH = 16;
/** The whole syllables required before an unfinished one. With fewer, "get" and "bus" would count as pinyin. */
const SYLLABLES_BEFORE_UNFINISHED = 2;

/** Some syllables, and every character that can be read as one of them. */
export interface SyllableSet {
  syllables: ReadonlySet<string>;
  characters: string;
}

/** Looks up syllables, and their characters, by the letters typed. */
export class SyllableIndex {
  /** The syllables that start with each prefix. A syllable is a prefix of itself. */
  private readonly byPrefix = new Map<string, string[]>();
  private readonly cache = new Map<string, SyllableSet>();

  /** `bySyllable` has the characters that can be read as each syllable. */
  constructor(private readonly bySyllable: ReadonlyMap<string, string>) {
    for (const syllable of this.bySyllable.keys()) {
      for (let length = 1; length <= syllable.length; length++)
        append(this.byPrefix, syllable.slice(0, length), syllable);
    }
  }

  /** Interjections without a vowel, such as n and hm, are excluded: they would make most strings valid pinyin. */
  findExact(letters: string): SyllableSet | undefined {
    return this.bySyllable.has(letters) && /[aeiouv]/.test(letters) ? this.getSet([letters]) : undefined;
  }

  findByPrefix(letters: string): SyllableSet | undefined {
    const syllables = this.byPrefix.get(letters);
    return syllables && this.getSet(syllables);
  }

  getSet(syllables: string[]): SyllableSet {
    const key = syllables.join();
    let accepts = this.cache.get(key);
    if (!accepts) {
      const characters = new Set(syllables.map((syllable) => this.bySyllable.get(syllable) ?? "").join(""));
      this.cache.set(
        key,
        (accepts = { syllables: new Set(syllables), characters: [...characters].join("") }),
      );
    }
    return accepts;
  }
}

function append(lists: Map<string, string[]>, key: string, value: string): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** A node of the graph. It matches one character of the text. */
export interface Step {
  accepts: SyllableSet;
  /** The steps that may follow; none at the query's end. */
  next: Step[];
}

/** Which ways to read letters count: all, those of several characters, or only those of several whole syllables. */
export type PinyinReading = "any" | "several" | "full";

/**
 * Reads `typed` as syllables or as initials, and returns the graph's first steps. The last syllable may be
 * unfinished, but only if the letters cannot be read as whole syllables.
 */
export function parsePinyin(typed: string, index: SyllableIndex, reading: PinyinReading): Step[] {
  const letters = normalizePinyin(typed);
  if (!/^[a-z']+$/.test(letters)) return [];
  const whole = buildSteps(letters, (piece) => index.findExact(piece));
  const steps = reading === "full" ? whole : addAbbreviations(whole, letters, index);
  return reading === "any" ? steps : steps.filter(({ next }) => next.length > 0);
}

function addAbbreviations(whole: Step[], letters: string, index: SyllableIndex): Step[] {
  const initials = buildSteps(letters, (piece) =>
    /^(?:.|[zcs]h)$/.test(piece) ? index.findByPrefix(piece) : undefined,
  );
  if (whole.length > 0) return [...whole, ...initials];
  const unfinished = buildSteps(letters, (piece, isLast) =>
    isLast ? index.findByPrefix(piece) : index.findExact(piece),
  );
  return endsWithin(unfinished, SYLLABLES_BEFORE_UNFINISHED) ? initials : [...unfinished, ...initials];
}

/**
 * The syllable sets along each path. If paths are too many or too long, they are cut to prefixes, which every
 * match still starts with.
 */
export function listPaths(firstSteps: Step[]): SyllableSet[][] {
  let paths = firstSteps.map(({ accepts, next }) => ({ sets: [accepts], next }));
  for (let length = 1; length < MAX_PATH_LENGTH; length++) {
    const longer = paths.flatMap((path) =>
      path.next.length === 0
        ? path
        : path.next.map(({ accepts, next }) => ({ sets: [...path.sets, accepts], next })),
    );
    if (longer.length > MAX_PATHS) break;
    paths = longer;
  }
  return paths.map((path) => path.sets);
}

/** Builds the graph backwards, so that it has no dead ends. */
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

/** Converts to pinyin as it is typed: lower case, no tone marks, v for ü, and ' for any syllable separator. */
export function normalizePinyin(pinyin: string): string {
  return pinyin
    .normalize("NFKD")
    .toLowerCase()
    .replaceAll("u\u0308", "v")
    .replace(/\p{M}/gu, "")
    .replace(/([ln])ue/g, "$1ve")
    .replace(/[\s'’]+/g, "'")
    .replace(/^'|'$/g, "");
}
