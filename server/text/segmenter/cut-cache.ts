/** Characters per generation: some megabytes in all. */
const GENERATION_CHARACTERS = 100_000;

/** Recent cuts, in two generations. The older is dropped only between batches, so a batch of any size stays whole. */
export class CutCache {
  private young = new Map<string, string[]>();
  private old = new Map<string, string[]>();
  private characters = 0;

  get(run: string): string[] | undefined {
    return this.young.get(run) ?? this.old.get(run);
  }

  /** Starts a batch: keeps the cuts of `runs` that are known, and gives the other runs, once each. */
  startBatch(runs: string[]): string[] {
    const known = runs.map((run) => this.get(run));
    if (this.characters > GENERATION_CHARACTERS) {
      this.old = this.young;
      this.young = new Map();
      this.characters = 0;
    }
    const missing = new Set<string>();
    runs.forEach((run, at) => {
      const words = known[at];
      if (!words) missing.add(run);
      else if (!this.young.has(run)) this.add(words);
    });
    return [...missing];
  }

  /** The key is made from the words: the caller's run may be a slice that keeps a whole file's text alive. */
  add(words: string[]): void {
    const run = words.join("");
    this.young.set(run, words);
    this.characters += run.length + 1;
  }
}
