// Counts the terms of the document that is being read, and turns the counts into postings at its end.
import { Buffer } from "./buffer";
import { internGram } from "./grams";
import { appendPosting, OCCURRENCE, Postings, prefetchLists, PROMINENT } from "./lists";
import { AtomTail, batchTerms, emptyPiece, Piece, splitNewCompounds, Term } from "./terms";

// The addresses of the records that have a count.
let countedTerms = changetype<Buffer>(0);
let countedPieces = changetype<Buffer>(0);
let countedGrams = changetype<Buffer>(0);

export function resetDocument(): void {
  countedTerms = Buffer.create();
  countedPieces = Buffer.create();
  countedGrams = Buffer.create();
}

/** Adds `increment`, which is a count, to each record in an array of addresses. */
function countAll(records: usize, length: u32, increment: u32, counted: Buffer): void {
  const occurrences = increment & ~PROMINENT;
  const prominent = increment & PROMINENT;
  let next = counted.reserve(4 * length);
  for (let at = records, end = records + 4 * length; at < end; at += 4) {
    const record = load<Postings>(at);
    const before = record.count;
    record.count = (before + occurrences) | prominent;
    // Keeps the address only if it is new, without an unpredictable branch.
    store<Postings>(next, record);
    next += u32(before == 0) << 2;
  }
  counted.end = next;
}

export function countBatch(length: u32, increment: u32): void {
  countAll(batchTerms, length, increment, countedTerms);
}

export function countGrams(grams: usize, length: u32, increment: u32): void {
  countAll(grams, length, increment, countedGrams);
}

export function finishDocument(docId: u32): void {
  splitNewCompounds();
  const letters = countPieces() | collectPieceLetters();
  flushCounts(countedTerms, docId);
  flushCounts(countedPieces, docId);
  flushCounts(countedGrams, docId);
  addLetterGrams(letters, docId);
}

/** Each occurrence of a compound also counts in the joined postings of its atoms. Returns the letters of the other terms. */
function countPieces(): u64 {
  let letters: u64 = 0;
  let compoundOccurrences: u32 = 0;
  for (let at = countedTerms.start, end = countedTerms.end; at < end; at += 4) {
    const term = load<Term>(at);
    if (term.count < OCCURRENCE) continue;
    if (term.pieceCount == 0) letters |= changetype<AtomTail>(term.tail).letters;
    else {
      compoundOccurrences += term.count & ~PROMINENT;
      countAll(term.tail, term.pieceCount, term.count, countedPieces);
    }
  }
  // The empty atom counts once for each compound, whether or not it is among its pieces, and is never prominent.
  if (emptyPiece.count == 0) countedPieces.push<Piece>(emptyPiece);
  emptyPiece.count = compoundOccurrences;
  return letters;
}

function collectPieceLetters(): u64 {
  let letters: u64 = 0;
  for (let at = countedPieces.start, end = countedPieces.end; at < end; at += 4)
    letters |= load<Piece>(at).letters;
  return letters;
}

function flushCounts(counted: Buffer, docId: u32): void {
  prefetchLists(counted.start, counted.end);
  for (let at = counted.start, end = counted.end; at < end; at += 4) {
    const record = load<Postings>(at);
    // A term can be marked prominent without occurring, since a heading's span may cut a token in two.
    if (record.count >= OCCURRENCE) record.appendPosting(docId, record.count);
    record.count = 0;
  }
  counted.clear();
}

/** Gives each ASCII letter and digit a gram. One letter can be in half of all atoms, too many to visit per keystroke. */
function addLetterGrams(letters: u64, docId: u32): void {
  for (; letters != 0; letters &= letters - 1) {
    const bit = ctz(letters) as u32;
    appendPosting(internGram(bit < 32 ? 0x61 + bit : 0x30 + bit - 32, 0), docId, OCCURRENCE);
  }
}
