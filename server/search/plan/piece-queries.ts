// Index queries for the pieces of a spelling pattern, in any of their forms.
import type { IndexQuery } from "../../query/index-query";
import type { Form, Piece } from "../../text/piece";

/** The spellings of a run multiply, so it is looked up in stretches that have about this many at most. */
const MAX_SPELLINGS = 4;
/** More would rule out few more files. */
const MAX_STRETCHES = 8;

/** For files that have the pieces with nothing between them. */
export function runToIndexQuery(pieces: Piece[]): IndexQuery {
  if (!pieces.some(({ forms }) => forms))
    return { kind: "text", text: pieces.map(({ text }) => text).join("") };
  const stretches = cutIntoStretches(pieces.map(({ text, forms }) => forms ?? [[text]]));
  const children = stretches.slice(0, MAX_STRETCHES).map((stretch): IndexQuery => ({
    kind: "or",
    children: listSpellings(stretch).map((choices) => ({ kind: "han", choices })),
  }));
  return children.length > 1 ? { kind: "and", children } : children[0];
}

/** For files that have a piece that is not optional, perhaps with a gap in it. */
export function pieceToIndexQuery({ text, forms }: Piece): IndexQuery {
  return forms ? { kind: "han", choices: [forms.map(([first]) => first).join("")] } : { kind: "text", text };
}

/** Each stretch starts with the last piece of the one before, so that no pair is lost between them. */
function cutIntoStretches([first, ...rest]: Form[][]): Form[][][] {
  const stretches = [[first]];
  for (const forms of rest) {
    const stretch = stretches[stretches.length - 1];
    const count = stretch.reduce((product, { length }) => product * length, forms.length);
    if (count > MAX_SPELLINGS && forms.length > 1) stretches.push([stretch[stretch.length - 1], forms]);
    else stretch.push(forms);
  }
  return stretches;
}

function listSpellings(stretch: Form[][]): Form[] {
  return stretch.reduce((starts, forms) =>
    starts.flatMap((start) => forms.map((form) => [...start, ...form])),
  );
}
