// Derives queries from a repository, with no one's judgement: its definitions, history and headings say which file
// answers each. A query is `{ text, relevant: files, line? }`.
import { isTest, isVendored } from "./file-roles.mjs";
import { sortByHash } from "./sampling.mjs";

export const QUERIES_PER_KIND = 150;
const MIN_NAME_LENGTH = 4;
/** A name that fewer files have is on the first page however they are ranked. */
const MIN_FILES_WITH_NAME = 5;
const MAX_FILES_PER_COMMIT = 3;

/** Subjects that say nothing of what the code does. */
const HOUSEKEEPING = [
  /^\W*(?:build|bump|chore|ci|docs?|merge|release|revert|style|tests?|wip)\b/i,
  /clippy|comment|spelling|typo|\blint|\b(?:go|rust)?fmt\b/i,
  /错别字|发布|注释|单元测试|单测/,
];
/** "fix(parser):", "[core]" or "【core】". */
const LABEL = /^[^\w[【]*(?:\[.*?\]|【.*?】|[\w./-]+\s*(?:[(（].*?[)）])?!?\s*[:：])\s*/;
const CITATIONS = [
  /https?:\/\/\S+/g,
  /\[(?:skip ci|ci skip)\]/gi,
  /(?:\b(?:close[ds]?|fix|fixes|issue|pr) ?)?[!#][a-z\d]+(?:@[a-z]+)?/gi,
  /\bissue ?\d+/gi,
];

function groupBy(items, toKey) {
  const groups = new Map();
  for (const item of items) {
    const key = toKey(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

const isInOneFile = (items) => items.every(({ file }) => file === items[0].file);

/** "parseHTTPHeader2" gives "parse http header2". */
function spellOut(name) {
  return name
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=\d)(?=[a-z])/g, " ")
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .join(" ")
    .toLowerCase();
}

function countFilesByWord(texts) {
  const counts = new Map();
  for (const text of texts.values())
    for (const word of new Set(text.match(/\w+/g))) counts.set(word, (counts.get(word) ?? 0) + 1);
  return counts;
}

/** Names that one file defines and several use. */
function deriveSymbols(definitions, texts) {
  const fileCounts = countFilesByWord(texts);
  return [...groupBy(definitions, ({ name }) => name)].flatMap(([name, all]) => {
    const { file } = all[0];
    const isWorthAsking =
      name.length >= MIN_NAME_LENGTH && (fileCounts.get(name) ?? 0) >= MIN_FILES_WITH_NAME;
    if (!isWorthAsking || !isInOneFile(all) || isVendored(file)) return [];
    // A class comes before its constructors. Overloads have no one right line.
    const hasType = all.some(({ kind }) => kind === "type");
    const targets = all.filter(({ kind }) => (hasType ? kind === "type" : kind !== undefined));
    if (targets.length === 0) return [];
    return { text: name, relevant: [file], ...(targets.length === 1 && { line: targets[0].line }) };
  });
}

/** The symbols as separate words, unless another file defines a name of the same words. */
function deriveWords(symbols, definitions) {
  const namesakes = groupBy(definitions, ({ name }) => spellOut(name));
  return [...groupBy(symbols, ({ text }) => spellOut(text))]
    .filter(([text]) => text.includes(" ") && isInOneFile(namesakes.get(text)))
    .map(([text, [{ relevant }]]) => ({ text, relevant }));
}

/** A subject's words, without labels, citations, or anything that the query syntax would read as an operator. */
function toSentence(subject) {
  const uncited = CITATIONS.reduce((text, citation) => text.replace(citation, " "), subject);
  const words = uncited
    .replace(LABEL, "")
    .replace(LABEL, "")
    .match(/[\p{L}\p{N}_]+(?:['.-][\p{L}\p{N}_]+)*/gu);
  return (words ?? []).join(" ").replace(/\b(?:AND|NEAR|NOT|OR)\b/g, (word) => word.toLowerCase());
}

function isDescriptive(sentence) {
  const han = sentence.match(/\p{sc=Han}/gu);
  return han ? han.length >= 4 : sentence.split(" ").length >= 3;
}

/** Subjects, used only once, of commits that changed a few source files which are all still there. */
function deriveCommits(commits, sources) {
  const present = new Set(sources);
  const toEnding = (file) => /\.[^./]*$/.exec(file)?.[0];
  const endings = new Set(sources.map(toEnding).filter(Boolean));
  const isSource = (file) => present.has(file) || (endings.has(toEnding(file)) && !isTest(file));
  return [...groupBy(commits, ({ subject }) => toSentence(subject))].flatMap(([text, [commit, repeat]]) => {
    if (repeat || !isDescriptive(text) || HOUSEKEEPING.some((words) => words.test(commit.subject))) return [];
    const relevant = commit.files.filter(isSource);
    const isFocused = relevant.length > 0 && relevant.length <= MAX_FILES_PER_COMMIT;
    return isFocused && relevant.every((file) => present.has(file)) ? { text, relevant } : [];
  });
}

function listHeadings(file, text) {
  const isMarkdown = file.endsWith(".md");
  if (!isMarkdown && !file.endsWith(".rst")) return [];
  const lines = text.split(/\r?\n/);
  let isFenced = false;
  return lines.flatMap((line, index) => {
    if (line.startsWith("```")) isFenced = !isFenced;
    if (isFenced) return [];
    if (isMarkdown) return /^#{1,4} (.*)/.exec(line)?.[1] ?? [];
    return /^\S/.test(line) && /^([-=^~])\1{3,}$/.test(lines[index + 1] ?? "") ? line : [];
  });
}

/** Short headings of plain words that one document has. They show whether favouring code hurts a search for prose. */
function deriveHeadings(texts) {
  const headings = [...texts]
    .filter(([file]) => !isTest(file) && !isVendored(file))
    .flatMap(([file, text]) => listHeadings(file, text).map((title) => ({ file, title })));
  return [...groupBy(headings, ({ title }) => title.trim().toLowerCase())]
    .filter(([text, all]) => /^(?:(?:[a-z]+ ){1,5}[a-z]+|\p{sc=Han}{4,12})$/u.test(text) && isInOneFile(all))
    .map(([text, [{ file }]]) => ({ text, relevant: [file] }));
}

/** Returns the queries by kind. `texts` maps each file to its text; `sources` and `definitions` leave tests out. */
export function deriveQueries({ texts, sources, definitions, commits }) {
  const sample = (queries) => sortByHash(queries, ({ text }) => text).slice(0, QUERIES_PER_KIND);
  const symbols = deriveSymbols(definitions, texts);
  return {
    symbol: sample(symbols),
    words: sample(deriveWords(symbols, definitions)),
    commit: sample(deriveCommits(commits, sources)),
    heading: sample(deriveHeadings(texts)),
  };
}
