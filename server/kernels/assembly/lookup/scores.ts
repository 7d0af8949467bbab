// Scores a set of documents, a term at a time, by the formula of scoring/weights.ts and scoring/bm25.ts. A document's
// slot is its position in the set.
import { allocate, getInt, setInt } from "./arena";
import { measureSet } from "./bit-sets";
import { lengthNorms, maxDoc, roles, weights } from "./documents";
import { beginList, ENTRY, finishList, getEnd, getLength } from "./lists";
import { FIT_BITS, FIT_MASK, getFitWeight, TF_SHIFT, WHOLE } from "./postings";

let docs: usize = 0;
/** For each 32 doc ids, how many of the set come before them. */
let slotBases: usize = 0;
let slotCount = 0;
/** An f64 for each slot. */
let scores: usize = 0;

export function beginScores(set: usize, initialScore: f64): void {
  const wordCount = measureSet(maxDoc) >> 2;
  docs = set;
  slotBases = allocate(4 * wordCount);
  let count = 0;
  for (let word = 0; word < wordCount; word++) {
    setInt(slotBases, word, count);
    count += popcnt(getInt(set, word));
  }
  slotCount = count;
  scores = allocate(8 * count);
  for (let slot = 0; slot < count; slot++) store<f64>(scores + 8 * slot, initialScore);
}

/** The address of a document's score; 0 if it is not in the set. */
function findScore(docId: i32): usize {
  const word = getInt(docs, docId >> 5);
  const bit = 1 << (docId & 31);
  return word & bit ? scores + 8 * (getInt(slotBases, docId >> 5) + popcnt(word & (bit - 1))) : 0;
}

/** Returns the postings that lie in the set. Each length norm is multiplied by `normScale`, and `normShift` added. */
export function addTermScores(
  postings: usize,
  termWeight: f64,
  prominencePerSquare: f64,
  normScale: f64,
  normShift: f64,
): usize {
  const list = beginList(min(slotCount, getLength(postings)));
  const end = getEnd(postings);
  const whole = getFitWeight(WHOLE) as f64;
  let out = list + ENTRY;
  for (let entry = postings + ENTRY; entry < end; entry += ENTRY) {
    const docId = load<i32>(entry);
    const score = findScore(docId);
    if (score == 0) continue;
    const stats = load<i32>(entry, 4);
    const tf = (stats >> TF_SHIFT) as f64;
    const fit = getFitWeight(popcnt(stats & FIT_MASK)) as f64;
    const prominentFit = getFitWeight(popcnt((stats >> FIT_BITS) & FIT_MASK));
    const norm = (load<f32>(lengthNorms + 4 * docId) as f64) * normScale + normShift;
    const saturated = (fit * tf) / (whole * (tf + fit * norm));
    const prominence = ((prominentFit * prominentFit) as f64) * prominencePerSquare;
    store<f64>(score, load<f64>(score) + termWeight * (saturated + prominence));
    store<u64>(out, load<u64>(entry));
    out += ENTRY;
  }
  return finishList(list, out);
}

/** Adds one of three scores for each match that `matchFileNames` listed. */
export function addNameScores(matches: usize, middle: f64, part: f64, whole: f64): void {
  const end = getEnd(matches);
  for (let entry = matches + ENTRY; entry < end; entry += ENTRY) {
    const score = findScore(load<i32>(entry));
    const match = load<i32>(entry, 4);
    if (score != 0) store<f64>(score, load<f64>(score) + (match == 1 ? middle : match == 2 ? part : whole));
  }
}

/** Applies the documents' weights and those of their roles, an f64 each, and returns the scores. `docIds` lists the set. */
export function finishScores(docIds: usize, weightsByRole: usize): usize {
  for (let slot = 0; slot < slotCount; slot++) {
    const docId = getInt(docIds, slot);
    const weight =
      (load<f32>(weights + 4 * docId) as f64) *
      load<f64>(weightsByRole + 8 * (load<u8>(roles + docId) as i32));
    store<f64>(scores + 8 * slot, load<f64>(scores + 8 * slot) * weight);
  }
  return scores;
}
