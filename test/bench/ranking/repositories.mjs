// A git repository as a ranking set, measured by the reciprocal rank of the first right file among ten.
import { findMainLanguage } from "./ctags.mjs";
import { isSearched, isTest } from "./file-roles.mjs";
import { readCommits, readFiles } from "./git.mjs";
import { deriveQueries } from "./queries.mjs";

const DEPTH = 10;
const RECENT_COMMITS = 3000;

/** "enter" is 1 if a symbol's first hit opens on the line of its definition, and 0 if not. */
export const MEASURES = ["symbol", "enter", "words", "commit", "heading"];

/** Writes the text files of the last commit into a scratch folder, and derives their queries. */
export function prepareRepository(gitDir, folder, findCode = findMainLanguage) {
  const texts = new Map();
  for (const { file, content } of readFiles(gitDir, isSearched)) {
    if (content.length === 0 || content.includes(0)) continue;
    folder.write(file, content);
    texts.set(file, content.toString());
  }
  const candidates = [...texts.keys()].filter((file) => !isTest(file));
  const { language, sources = [], definitions = [] } = findCode(folder.root, candidates) ?? {};
  const commits = readCommits(gitDir, RECENT_COMMITS);
  const queries = deriveQueries({ texts, sources, definitions, commits });
  if (Object.values(queries).flat().length === 0) {
    throw new Error(
      "it gives no queries. They come from names that several files use, from commits that change a few source " +
        "files, and from the headings of .md and .rst files.",
    );
  }
  return { language, fileCount: texts.size, queries };
}

/** Returns `{ measure, text, value, expected, found }` for each query and measure. */
export async function askQueries(server, queries) {
  const outcomes = [];
  for (const [measure, list] of Object.entries(queries)) {
    for (const { text, relevant, line } of list) {
      const { hits } = await server.search(text, { limit: DEPTH, maxLines: 3 });
      const rank = hits.findIndex((hit) => relevant.includes(hit.path)) + 1;
      const [first] = hits;
      const value = rank === 0 ? 0 : 1 / rank;
      outcomes.push({ measure, text, value, expected: relevant.join(" "), found: first?.path });
      if (line === undefined) continue;
      const expected = `${relevant[0]}:${line + 1}`;
      const found = first && `${first.path}:${(first.bestLine ?? first.lines[0]?.line ?? 0) + 1}`;
      outcomes.push({ measure: "enter", text, value: Number(found === expected), expected, found });
    }
  }
  return outcomes;
}
