export interface MatchOptions {
  /** Turns all folding off. */
  caseSensitive: boolean;
  wholeWord: boolean;
  hanVariants: boolean;
}

export const FOLDED: MatchOptions = { caseSensitive: false, wholeWord: false, hanVariants: true };
