// The plain twin of assembly/lookup.kernel.ts. It tries every term of every document, with no blocks and no bytes.
// A term's stats are a map from doc id to `{ tf, fit, prominentFit }`.
import {
  B,
  createLengthNorm,
  idf,
  MAX_TF_SCORE,
  rescaleNorm,
  saturateTf,
} from "../../../server/scoring/bm25";
import { FILE_NAME, FIT, LOOSE_WORD, MIN_SCORE, PROMINENCE } from "../../../server/scoring/weights";
import { withinEdits } from "../../../server/text/edit-distance";
import { isPartBoundary, splitIdentifier, stemPrefix, stemWord } from "../../../server/text/identifiers";
import { charClass, CJK, SYMBOL, WORD } from "../../../server/text/tokens";
import { addDocument } from "./plain-inverter.mjs";
import { gramKey, startsKeyedPart } from "./plain-keys.mjs";

const MAX_TF = 127;
const [INSIDE, AT_PART, AT_EDGE] = [0, 1, 2];

export class PlainIndex {
  index = { terms: new Set(), alone: new Map(), joined: new Map(), grams: new Map() };

  /** `documents` are `{ path, text, prominentText, weight, isDeleted }`. Only ASCII case is left to fold in them. */
  constructor(documents) {
    this.documents = documents;
    const lengths = documents.map((document, docId) => addDocument(this.index, document, docId));
    const live = lengths.filter((_, docId) => !documents[docId].isDeleted);
    const toNorm = createLengthNorm(
      live.length,
      live.reduce((total, length) => total + length, 0),
    );
    this.docCount = live.length;
    this.norms = lengths.map((length) => Math.fround(toNorm(length)));
  }

  /** The documents that have any of the ranking terms, as `{ path, score }` by doc id. */
  score(ranking) {
    const terms = ranking.map((term) => ({ ...term, stats: this.find(term.indexQuery) }));
    return this.documents.flatMap(({ path, weight }, docId) => {
      if (!terms.some(({ stats }) => stats.has(docId))) return [];
      let score = MIN_SCORE;
      for (const { stats, weight: boost, name, isLooseWord } of terms) {
        const { prominence: bonus, b } = isLooseWord ? LOOSE_WORD : { prominence: PROMINENCE, b: B };
        const termWeight = boost * idf(stats.size, this.docCount) * MAX_TF_SCORE;
        if (stats.has(docId)) {
          const { tf, fit, prominentFit } = stats.get(docId);
          const prominence = prominentFit ** 2 * (bonus / FIT.whole ** 2);
          score += termWeight * (saturateTf(tf, fit, rescaleNorm(this.norms[docId], b)) + prominence);
        }
        score += termWeight * weighName(path.split("/").at(-1), name);
      }
      return { docId, path, score: score * Math.fround(weight) };
    });
  }

  /** The words of a prefix or typo pattern, each with its document frequency. */
  countWords({ kind, text, edits }) {
    const { terms, alone, joined } = this.index;
    const count = (term, lists) => lists.get(term)?.length ?? 0;
    const countMatches = (term) => {
      const isCompound = term.includes("_");
      if (kind === "typo")
        return !isCompound && withinEdits(term.toLowerCase(), text, edits)
          ? count(term, alone) + count(term, joined)
          : 0;
      return term.toLowerCase().startsWith(text) && (!isCompound || text.length >= 3)
        ? count(term, alone)
        : 0;
    };
    return [...terms]
      .map((word) => ({ word, docFrequency: countMatches(word) }))
      .filter(({ docFrequency }) => docFrequency > 0);
  }

  /** A text must be a single token. */
  find(query) {
    if (query.kind === "or") return query.children.map((child) => this.find(child)).reduce(unite);
    if (query.kind === "and")
      return query.children
        .map((child) => this.find(child))
        .reduce((left, right) => intersect(left, right, Math.max));
    if (query.kind === "han") return this.findChain(query.choices);
    if (query.kind === "stem") return this.findForms((atom) => fitStem(atom, query.word));
    if (query.kind === "typo") return this.findForms((atom) => fitTypo(atom, query));
    if (charClass(query.text.codePointAt(0)) !== CJK) return this.findToken(query);
    const characters = Array.from(query.text);
    return characters
      .slice(0, Math.max(1, characters.length - 1))
      .map((character, at) => this.findGrams(character, characters[at + 1]))
      .reduce((left, right) => intersect(left, right, Math.min));
  }

  sum(fittedLists) {
    const stats = new Map();
    for (const [list = [], fit] of fittedLists) {
      for (const { docId, tf, prominent } of fit > 0 ? list : []) {
        if (!this.documents[docId].isDeleted)
          addStats(stats, docId, { tf: fit * Math.min(tf, MAX_TF), fit, prominentFit: fit * prominent });
      }
    }
    return stats;
  }

  findGrams(firsts, seconds = "\0") {
    const keys = [...new Set(firsts)].flatMap((first) =>
      [...new Set(seconds)].map((second) => gramKey(first.codePointAt(0), second.codePointAt(0))),
    );
    return this.sum(keys.map((key) => [this.index.grams.get(key), FIT.whole]));
  }

  findChain(choices) {
    const stats = this.findGrams(...choices.slice(-2));
    if (choices.length <= 2) return stats;
    const hasChain = (docId) => {
      const hasPair = (first, second) => this.findGrams(first, second).has(docId);
      const extend = (ends, next) =>
        [...next].filter((second) => [...ends].some((end) => hasPair(end, second)));
      return choices.reduce(extend).length > 0;
    };
    return new Map([...stats].filter(([docId]) => hasChain(docId)));
  }

  findForms(fitAtom) {
    const { terms, alone, joined } = this.index;
    // The empty atom lists the documents with an underscore, and is one edit from a single letter.
    const atoms = [...new Set([...terms, ""])]
      .filter((term) => !term.includes("_"))
      .map((atom) => [atom, fitAtom(atom)]);
    return this.sum(
      atoms.flatMap(([atom, fit]) => [
        [alone.get(atom), fit],
        [joined.get(atom), Math.min(fit, FIT.relatedPart)],
      ]),
    );
  }

  findToken({ text, startsWord, endsWord }) {
    const { terms, alone, joined, grams } = this.index;
    if (/^_+$/.test(text)) return this.sum([[joined.get(""), FIT.whole]]);
    const isSymbol = charClass(text.codePointAt(0)) === SYMBOL;
    const [starts, ends] = [startsWord && !isSymbol, endsWord && !isSymbol];
    const isLone = /^[a-z0-9]$/.test(text) && !starts && !ends;
    const lists = [...terms]
      .filter((term) => term.includes("_") === text.includes("_"))
      .flatMap((term) => {
        const fit = fitText(term, text, starts || isLone, ends || isLone);
        return [
          [alone.get(term), fit > 0 && isSymbol ? FIT.whole : fit],
          [joined.get(term), starts && ends ? 0 : Math.min(fit, FIT.part)],
        ];
      });
    return this.sum(isLone ? [...lists, [grams.get(gramKey(text.charCodeAt(0), 0)), FIT.middle]] : lists);
  }
}

function addStats(stats, docId, { tf, fit, prominentFit }) {
  const known = stats.get(docId) ?? { tf: 0, fit: 0, prominentFit: 0 };
  stats.set(docId, {
    tf: known.tf + tf,
    fit: Math.max(known.fit, fit),
    prominentFit: Math.max(known.prominentFit, prominentFit),
  });
}

function unite(left, right) {
  const stats = new Map(left);
  for (const [docId, added] of right) addStats(stats, docId, added);
  return stats;
}

function intersect(left, right, combineProminence) {
  const both = [...left].filter(([docId]) => right.has(docId));
  return new Map(
    both.map(([docId, own]) => {
      const other = right.get(docId);
      const fit = Math.min(own.fit, other.fit);
      const prominentFit = Math.min(fit, combineProminence(own.prominentFit, other.prominentFit));
      return [docId, { tf: Math.min(own.tf, other.tf), fit, prominentFit }];
    }),
  );
}

function listOccurrences(term, text) {
  const lower = term.toLowerCase();
  const starts = [];
  for (let at = lower.indexOf(text); at >= 0; at = lower.indexOf(text, at + 1)) starts.push(at);
  return starts;
}

function classifyBoundary(term, at) {
  if (at === 0 || at === term.length) return AT_EDGE;
  if (term[at - 1] === "_" || term[at] === "_") return AT_PART;
  return isPartBoundary(term.charCodeAt(at - 1), term.charCodeAt(at), term.charCodeAt(at + 1))
    ? AT_PART
    : INSIDE;
}

function fitText(term, text, starts, ends) {
  const fits = listOccurrences(term, text).map((at) => {
    const [left, right] = [at, at + text.length].map((edge) => classifyBoundary(term, edge));
    if ((starts && left !== AT_EDGE) || (ends && right !== AT_EDGE)) return 0;
    if (left === INSIDE) return FIT.middle;
    if (right === INSIDE) return FIT.start;
    return left === AT_EDGE && right === AT_EDGE ? FIT.whole : FIT.part;
  });
  return Math.max(0, ...fits);
}

function fitStem(atom, word) {
  const prefix = stemPrefix(word);
  if (prefix.length < 3) return atom.toLowerCase() === word ? FIT.whole : 0;
  const bytes = Buffer.from(atom);
  const fits = listOccurrences(atom, prefix).map((start) => {
    if (start > 0 && !startsKeyedPart(bytes, 0, Buffer.byteLength(atom.slice(0, start)), bytes.length))
      return 0;
    let end = start + prefix.length;
    while (classifyBoundary(atom, end) === INSIDE) end++;
    const form = atom.slice(start, end).toLowerCase();
    if (word.length < 5 && form.length > prefix.length + 5) return 0;
    if (stemWord(form) === stemWord(word)) return form.length === atom.length ? FIT.whole : FIT.relatedPart;
    return word.length >= 5 && form.startsWith(word) ? FIT.start : 0;
  });
  return Math.max(0, ...fits);
}

function fitTypo(atom, { text, edits }) {
  const isNear = (word) => withinEdits(word.toLowerCase(), text, edits);
  if (atom.toLowerCase() === text) return FIT.whole;
  return isNear(atom) ? FIT.part : splitIdentifier(atom).some(isNear) ? FIT.start : 0;
}

function weighName(name, text) {
  const isInWord = (at) =>
    at >= 0 && at < name.length && name[at] !== "_" && charClass(name.charCodeAt(at)) === WORD;
  const isBoundary = (at) => !isInWord(at - 1) || !isInWord(at) || classifyBoundary(name, at) !== INSIDE;
  const weights = (text === undefined ? [] : listOccurrences(name, text)).map((start) => {
    const end = start + text.length;
    if (start === 0 && (end === name.length || name[end] === ".")) return FILE_NAME.whole;
    const isExtension = end === name.length && name[start - 1] === ".";
    return !isExtension && isBoundary(start) && isBoundary(end) ? FILE_NAME.part : FILE_NAME.middle;
  });
  return Math.max(0, ...weights);
}
