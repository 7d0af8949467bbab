/** Why a file is not edited. The message is a clause that ends a sentence about the file. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    message: string,
    readonly isDamaged = false,
  ) {
    super(message);
  }
}

export const CHANGED = "it has changed since the search";
