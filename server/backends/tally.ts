import { languageOf } from "../documents/languages";
import { AGES } from "../query/ages";
import type { FileFacts } from "../query/syntax";
import type { Tally } from "./backend";

export function tallyOf(files: Iterable<FileFacts>): Tally {
  const tally: Tally = { language: new Map(), folder: new Map(), age: new Map(), repo: new Map() };
  const count = (counts: Map<string, number>, value: string): unknown =>
    counts.set(value, (counts.get(value) ?? 0) + 1);
  const now = Date.now();
  for (const { path, repo, modified } of files) {
    count(tally.language, languageOf(path));
    count(tally.folder, path.slice(0, Math.max(0, path.indexOf("/"))));
    count(tally.age, AGES.find((age) => now - modified < age.milliseconds)?.value ?? "older");
    count(tally.repo, repo);
  }
  return tally;
}
