/** One way to write a piece: for each of its characters, a string of those that may stand there. Empty to leave it out. */
export type Form = string[];

/** A part of a query that stays together in all its spellings. */
export interface Piece {
  /** As typed, folded and in lower case. */
  text: string;
  /** Every way to write it, that of `text` included, if there are several. They have only CJK characters of one unit. */
  forms?: Form[];
}

export function isOptional({ forms = [] }: Piece): boolean {
  return forms.some((form) => form.length === 0);
}
