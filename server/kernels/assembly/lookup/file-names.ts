// Matches a text against the documents' file names. They lie end to end in doc id order, folded but for ASCII case,
// in UTF-8, with a zero before the first and after each.
import { allocate, getInt, setInt } from "./arena";
import { countMembers, markHaving, measureSet } from "./bit-sets";
import { maxDoc } from "./documents";
import { isWordCharacter } from "./host";
import { beginList, ENTRY, finishList, putEntry } from "./lists";
import { findNeedle, getNeedleLength, isCapital, isDigit, isPartBoundary, isSmall } from "./patterns";

/** How the text lies in a name, from worst to best. */
const MIDDLE = 1;
const PART = 2;
const WHOLE = 3;
const DOT: u8 = 0x2e;

/** The address of each name, followed by the end of the last. */
let starts: usize = 0;
/** An i32 for each name, which has all the bits of the signature of any text in it. */
let signatures: usize = 0;

export function setFileNames(names: usize, signaturesAddress: usize): void {
  signatures = signaturesAddress;
  starts = allocate(4 * (maxDoc + 1));
  for (let chunk = names, count = 0; count <= maxDoc; chunk += 16) {
    let zeros = i8x16.bitmask(i8x16.eq(v128.load(chunk), i8x16.splat(0)));
    for (; zeros != 0 && count <= maxDoc; zeros &= zeros - 1)
      setInt(starts, count++, (chunk as i32) + ctz(zeros) + 1);
  }
}

function getStart(docId: i32): usize {
  return getInt(starts, docId) as usize;
}

/** Lists the documents of a set whose names contain the text, each with its best match. */
export function matchFileNames(pattern: usize, signature: i32, docs: usize): usize {
  const list = beginList(countMembers(docs, measureSet(maxDoc)));
  let out = list + ENTRY;
  for (let base = 0; base < maxDoc; base += 16) {
    let bits = load<u16>(docs + (base >> 3)) as i32;
    if (bits == 0) continue;
    bits &= markHaving(signatures + 4 * base, signature);
    for (; bits != 0; bits &= bits - 1) {
      const best = matchName(pattern, base + ctz(bits));
      putEntry(out, base + ctz(bits), best);
      if (best > 0) out += ENTRY;
    }
  }
  return finishList(list, out);
}

function matchName(pattern: usize, docId: i32): i32 {
  const end = getStart(docId + 1) - 1;
  let best = 0;
  for (let at = findNeedle(pattern, getStart(docId), end); at != 0; at = findNeedle(pattern, at + 1, end))
    best = max(best, classifyMatch(at, at + getNeedleLength(pattern)));
  return best;
}

function classifyMatch(start: usize, end: usize): i32 {
  const before = load<u8>(start - 1);
  const after = load<u8>(end);
  if (before == 0 && (after == 0 || after == DOT)) return WHOLE;
  // A match on the extension counts least: too many files share it.
  const isExtension = after == 0 && before == DOT;
  return !isExtension && isBoundary(start) && isBoundary(end) ? PART : MIDDLE;
}

function isBoundary(at: usize): bool {
  let previous = at - 1;
  while ((load<u8>(previous) & 0xc0) == 0x80) previous--;
  if (!isInWord(previous) || !isInWord(at)) return true;
  return isPartBoundary(load<u8>(at - 1), load<u8>(at), load<u8>(at + 1));
}

/** An underscore divides a name, and so does any character past the Basic Multilingual Plane. */
function isInWord(at: usize): bool {
  const lead = load<u8>(at) as i32;
  if (lead < 0x80) return isSmall(lead) || isCapital(lead) || isDigit(lead);
  const second = (load<u8>(at, 1) as i32) & 0x3f;
  if (lead < 0xe0) return isWordCharacter(((lead & 0x1f) << 6) | second);
  return (
    lead < 0xf0 && isWordCharacter(((lead & 0x0f) << 12) | (second << 6) | ((load<u8>(at, 2) as i32) & 0x3f))
  );
}
