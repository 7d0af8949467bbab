// Every ranking signal. A file's score is the sum of its terms' scores, times the file's weight, times what its text
// shows. A term scores its rarity (idf) times: its frequency saturated to below 1, plus PROMINENCE, plus FILE_NAME.

export const BM25 = { saturation: 1.2, lengthEffect: 0.75 };

/** How a match sits in its word, in tenths so that sums are exact and equal files tie. */
export const FIT = {
  whole: 10,
  /** A part of an identifier, for related files: questions about code are answered by the words in its names. */
  relatedPart: 9,
  /** A part of an identifier: "lock" in spin_lock or SpinLock. */
  part: 6,
  /** The start of a word or part: "lock" in locked. */
  start: 4,
  middle: 2,
} as const;

/** For a term in a heading or as the name being defined. Large enough to outweigh any number of mere uses. */
export const PROMINENCE = 0.7;

export const FILE_NAME = { whole: 0.8, part: 0.4, middle: 0.1 };

export const FILE_WEIGHT = { generated: 0.4, minified: 0.25, vendored: 0.5 };

/**
 * What the text shows can only lower a score, to these shares at worst. So the index's score bounds the final one,
 * and a page is complete once no unread file can enter it. The lower a share, the more files must be read.
 */
export const TEXT = {
  /** No match is spelled as typed. */
  foldedOnly: 0.95,
  /** The terms lie far apart. */
  scattered: 0.75,
  /** A phrase or pattern, which the index cannot count, occurs only once. */
  single: 0.92,
  /** A Chinese word lies only within longer words, or only across two. */
  hanInsideWord: 0.85,
  hanAcrossWords: 0.6,
  /** The same for Han text that is no word itself, and so is seldom on boundaries. */
  hanFragment: 0.96,
  /** No passage of a related file has much of the query. */
  relatedScattered: 0.8,
};

/** Characters between terms at which their closeness is halved. */
export const PROXIMITY_HALF_DISTANCE = 40;

/** Characters within which a related file's matches stand together; CJK text says as much in a third of them. */
export const PASSAGE_LENGTH = { latin: 120, cjk: 40 };

/** Occurrences of a phrase or pattern that earn the full score. */
export const ENOUGH_OCCURRENCES = 3;

/** The pieces of a query that find related files. */
export const RELATED = {
  word: 1,
  /** Words that only frame a question. */
  stopWord: 0.3,
  identifier: 1,
  character: 1,
  /** Less, as its two characters count already. */
  pair: 0.75,
  pinyin: 1,
};
