// Finds compounds by substring. The text is split at underscores into pieces, and each piece is matched against
// atoms. The atoms' block lists narrow the search to some blocks of compounds, which are scanned for those atom ids
// in sequence.
import { AtomCursor, EMPTY_ATOM } from "../format/atoms";
import { CompoundCursor } from "../format/compounds";
import type { Segment } from "../format/segment";
import { AtomPattern, computeFit, AT_EDGE, AT_PART, type Boundary, boundaryAt } from "./atom-pattern";
import { addBlocks, findBlocks, visitCandidateAtoms } from "./atom-search";
import { BitSet, EMPTY_SET, intersection } from "./int-sets";

const MAX_PIECES = 12;
/** A shorter piece that is not anchored at both ends matches too many atoms to list them in advance. */
const MIN_SELECTIVE_LENGTH = 3;
const NO_MATCH = -1;
/** With at most this many blocks left, scanning them is faster than narrowing further. */
const MAX_BLOCKS_TO_SCAN = 2;

/** Folded text with underscores, to find in compounds. */
export class CompoundPattern {
  readonly pieces: AtomPattern[];
  readonly isTruncated: boolean;
  readonly ends: boolean;

  constructor(
    text: string,
    readonly starts: boolean,
    ends: boolean,
  ) {
    const all = text.split("_");
    this.pieces = all
      .slice(0, MAX_PIECES)
      .map((piece, index) => new AtomPattern(piece, starts || index > 0, ends || index < all.length - 1));
    this.isTruncated = all.length > MAX_PIECES || this.pieces.some((piece) => piece.isTruncated);
    this.ends = ends && all.length <= MAX_PIECES;
  }

  get hasText(): boolean {
    return this.pieces.some((piece) => piece.needle.length > 0);
  }
}

/**
 * Matches one piece against a segment's atoms. A match yields the boundary at the end that is not next to an
 * underscore.
 */
class PieceMatcher {
  private readonly boundaries = new Map<number, Boundary>();
  /** A bit set of the matching atom ids, set by `listBlocks`. It rejects most compounds. */
  matches?: Uint8Array;

  blockCount = Number.MAX_SAFE_INTEGER;

  constructor(
    private readonly segment: Segment,
    readonly pattern: AtomPattern,
    readonly position: number,
  ) {}

  /** Finds all matching atoms, and returns the blocks of compounds that refer to any of them. */
  listBlocks(): Int32Array {
    const { segment } = this;
    const atomBlocks = findBlocks(segment, this.pattern);
    if (atomBlocks.length === 0) return EMPTY_SET;
    const blocks = new BitSet(segment.compounds.count);
    const matches = (this.matches = new Uint8Array(4 * segment.atoms.count));
    const visit = (atom: AtomCursor): void => {
      const boundary = this.matchAtom(atom);
      if (boundary === NO_MATCH) return;
      this.boundaries.set(atom.id, boundary);
      matches[atom.id >> 3] |= 1 << (atom.id & 7);
      addBlocks(blocks, atom.compoundBlocks());
    };
    visitCandidateAtoms(segment, this.pattern, visit, atomBlocks);
    const listed = blocks.toArray();
    this.blockCount = listed.length;
    return listed;
  }

  matchId(id: number): Boundary {
    const { pattern, matches } = this;
    if (matches && !(matches[id >> 3] & (1 << (id & 7)))) return NO_MATCH;
    if (pattern.needle.length === 0)
      return id === EMPTY_ATOM ? AT_EDGE : pattern.starts && pattern.ends ? NO_MATCH : AT_PART;
    let boundary = this.boundaries.get(id);
    if (boundary === undefined)
      this.boundaries.set(id, (boundary = this.matchAtom(AtomCursor.at(this.segment.atoms, id))));
    return boundary;
  }

  private matchAtom(atom: AtomCursor): Boundary {
    const at = this.pattern.find(atom, atom.start);
    if (at < 0) return NO_MATCH;
    return boundaryAt(atom, this.pattern.starts ? at + this.pattern.needle.length : at);
  }
}

/** Visits each compound that contains the pattern, with its best fit. Requires `pattern.hasText`. */
export function findCompounds(
  segment: Segment,
  pattern: CompoundPattern,
  visit: (compound: CompoundCursor, fit: number) => void,
): void {
  const pieces = pattern.pieces.map((piece, position) => new PieceMatcher(segment, piece, position));
  const selectivity = ({ pattern: { needle, starts, ends } }: PieceMatcher): number =>
    needle.length && needle.length + (starts && ends ? MIN_SELECTIVE_LENGTH : 0);
  const order = pieces.toSorted((left, right) => selectivity(right) - selectivity(left));
  let blocks = order[0].listBlocks();
  for (const piece of order.slice(1)) {
    if (blocks.length > MAX_BLOCKS_TO_SCAN && selectivity(piece) >= MIN_SELECTIVE_LENGTH)
      blocks = intersection(blocks, piece.listBlocks());
  }
  // Check the piece that is in the fewest blocks first: it rejects the most compounds.
  order.sort((left, right) => left.blockCount - right.blockCount);
  const atoms: number[] = [];
  for (const block of blocks) {
    for (
      const compound = new CompoundCursor(segment.compounds, block, atoms);
      compound.next(order[0].matches);
    ) {
      const fit = bestFit(compound, pattern, pieces, order);
      if (fit > 0) visit(compound, fit);
    }
  }
}

function bestFit(
  { atoms, length }: CompoundCursor,
  pattern: CompoundPattern,
  pieces: PieceMatcher[],
  order: PieceMatcher[],
): number {
  const span = pieces.length;
  const lastStart = pattern.starts ? Math.min(0, length - span) : length - span;
  let best = 0;
  for (let start = pattern.ends ? Math.max(0, length - span) : 0; start <= lastStart; start++) {
    let matched = 0;
    while (matched < span && order[matched].matchId(atoms[start + order[matched].position]) !== NO_MATCH)
      matched++;
    if (matched < span) continue;
    // An atom's edge is the word's edge only at the compound's ends.
    const left = Math.min(pieces[0].matchId(atoms[start]), start === 0 ? AT_EDGE : AT_PART);
    const right = Math.min(
      pieces[span - 1].matchId(atoms[start + span - 1]),
      start + span === length ? AT_EDGE : AT_PART,
    );
    best = Math.max(best, computeFit(left, right));
  }
  return best;
}
