import { AtomCursor, EMPTY_ATOM } from "../format/atoms";
import { CompoundCursor } from "../format/compounds";
import type { Segment } from "../format/segment";
import { AtomPattern, fitOf, AT_EDGE, AT_PART, type Side, sideAt } from "./atom-pattern";
import { blocksFor, visitHolders } from "./atom-search";
import { BitSet } from "./bit-set";
import { addBlocks } from "./block-sets";
import { intersection, NOTHING } from "./sorted-sets";

const MOST_PIECES = 12;
/** An open-ended piece shorter than this matches too many atoms to list them ahead. */
const SELECTIVE_LENGTH = 3;
const NO_MATCH = -1;
/** With no more blocks than this left, reading them is quicker than narrowing further. */
const FEW_BLOCKS = 2;

/** Folded text with underscores, to find in compounds. */
export class CompoundPattern {
  readonly pieces: AtomPattern[];
  readonly isCut: boolean;
  readonly ends: boolean;

  constructor(
    text: string,
    readonly starts: boolean,
    ends: boolean,
  ) {
    const all = text.split("_");
    this.pieces = all
      .slice(0, MOST_PIECES)
      .map((piece, index) => new AtomPattern(piece, starts || index > 0, ends || index < all.length - 1));
    this.isCut = all.length > MOST_PIECES || this.pieces.some((piece) => piece.isCut);
    this.ends = ends && all.length <= MOST_PIECES;
  }

  get hasText(): boolean {
    return this.pieces.some((piece) => piece.needle.length > 0);
  }
}

/** Which atoms of one segment a piece matches, and how the match ends on the side that is not at an underscore. */
class Piece {
  private readonly sides = new Map<number, Side>();
  /** A bit per atom once all matches are known: most compounds are turned down here. */
  matches?: Uint8Array;

  blockCount = Number.MAX_SAFE_INTEGER;

  constructor(
    private readonly segment: Segment,
    readonly pattern: AtomPattern,
    readonly place: number,
  ) {}

  /** Finds all its atoms, and returns the blocks of compounds that have any. */
  listBlocks(): Int32Array {
    const { segment } = this;
    const atomBlocks = blocksFor(segment, this.pattern);
    if (atomBlocks.length === 0) return NOTHING;
    const blocks = new BitSet(segment.compounds.count);
    const matches = (this.matches = new Uint8Array(4 * segment.atoms.count));
    const visit = (atom: AtomCursor): void => {
      const side = this.sideIn(atom);
      if (side === NO_MATCH) return;
      this.sides.set(atom.id, side);
      matches[atom.id >> 3] |= 1 << (atom.id & 7);
      addBlocks(blocks, atom.compoundBlocks());
    };
    visitHolders(segment, this.pattern, visit, atomBlocks);
    const listed = blocks.members();
    this.blockCount = listed.length;
    return listed;
  }

  sideOf(id: number): Side {
    const { pattern, matches } = this;
    if (matches && !(matches[id >> 3] & (1 << (id & 7)))) return NO_MATCH;
    if (pattern.needle.length === 0)
      return id === EMPTY_ATOM ? AT_EDGE : pattern.starts && pattern.ends ? NO_MATCH : AT_PART;
    let side = this.sides.get(id);
    if (side === undefined) this.sides.set(id, (side = this.sideIn(AtomCursor.at(this.segment.atoms, id))));
    return side;
  }

  private sideIn(atom: AtomCursor): Side {
    const at = this.pattern.find(atom, atom.start);
    if (at < 0) return NO_MATCH;
    return sideAt(atom, this.pattern.starts ? at + this.pattern.needle.length : at);
  }
}

/** Visits each compound that holds the pattern, with its best fit. The pattern must have text. */
export function findCompounds(
  segment: Segment,
  pattern: CompoundPattern,
  visit: (compound: CompoundCursor, fit: number) => void,
): void {
  const pieces = pattern.pieces.map((piece, place) => new Piece(segment, piece, place));
  const selectivity = ({ pattern: { needle, starts, ends } }: Piece): number =>
    needle.length && needle.length + (starts && ends ? SELECTIVE_LENGTH : 0);
  const order = pieces.toSorted((left, right) => selectivity(right) - selectivity(left));
  let blocks = order[0].listBlocks();
  for (const piece of order.slice(1)) {
    if (blocks.length > FEW_BLOCKS && selectivity(piece) >= SELECTIVE_LENGTH)
      blocks = intersection(blocks, piece.listBlocks());
  }
  // The piece in the fewest blocks turns most compounds down soonest.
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
  pieces: Piece[],
  order: Piece[],
): number {
  const span = pieces.length;
  const lastStart = pattern.starts ? Math.min(0, length - span) : length - span;
  let best = 0;
  for (let start = pattern.ends ? Math.max(0, length - span) : 0; start <= lastStart; start++) {
    let matched = 0;
    while (matched < span && order[matched].sideOf(atoms[start + order[matched].place]) !== NO_MATCH)
      matched++;
    if (matched < span) continue;
    // An atom's edge is the word's edge only at the compound's ends.
    const left = Math.min(pieces[0].sideOf(atoms[start]), start === 0 ? AT_EDGE : AT_PART);
    const right = Math.min(
      pieces[span - 1].sideOf(atoms[start + span - 1]),
      start + span === length ? AT_EDGE : AT_PART,
    );
    best = Math.max(best, fitOf(left, right));
  }
  return best;
}
