// Every ranking weight but BM25's own parameters, for both backends.
//   file's score   (sum of its terms' scores) * FILE_WEIGHT * ROLE_WEIGHT * WORKING_SET * the TEXT factors
//   term's score   term weight * (saturated term frequency + PROMINENCE + DEFINED_NAME or WHOLE_HEADING
//                  + FILE_NAME + FOLDER)
// bm25.ts has the term weight and the saturation.
import type { FileKind } from "../documents/file-kind";
import type { SymbolKind } from "../documents/outline/code-outline";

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

/** For a term in a heading or as the name being defined. Large enough to outweigh any term frequency. */
export const PROMINENCE = 0.7;

/**
 * On top of that, where code defines the very name that is sought. It outweighs all that another file can earn by many
 * uses, by its own name and folder, and by defining a longer name.
 */
export const DEFINED_NAME = 1.7;

/** The same for an identifier in a sentence that the file does not match: it is only one of the things that are sought. */
export const DEFINED_IN_RELATED = 0.5;

/** Also on top of PROMINENCE, where the headings have every word of a query. TEXT takes off if no single one has. */
export const WHOLE_HEADING = 1.2;

/**
 * Where more files earn DEFINED_NAME or WHOLE_HEADING, TEXT takes nothing off for it. They all score much alike, so a search
 * would have to read thousands to learn which of them defines `flags` best.
 */
export const MAX_CHECKED_FILES = 48;

/** For a term in the file's name: as all of it, as a word or part of it, or anywhere else in it. */
export const FILE_NAME = { whole: 0.8, part: 0.4, middle: 0.1 };

/** For a term whose words are in the names of the file's folders. */
export const FOLDER = 0.3;

/** The boost of the term that a query's words make as one identifier: all of them, or two neighbours in a sentence. */
export const JOINED_WORDS = { all: 1, pair: 0.6 };

/**
 * Unless the query asks for tests or for prose: for the exact hits of a name, for other exact hits, which may be quoted
 * from a test or a doc, and for related ones.
 */
export const ROLE_WEIGHT = {
  name: { test: 0.7, doc: 0.7 },
  exact: { test: 0.7, doc: 0.85 },
  related: { test: 0.5, doc: 0.7 },
};

/** The most that each fact lifts a file. All together are less than a definition earns over a mere use. */
export const WORKING_SET = {
  open: 1.12,
  /** In the folder of the active file, and in the one above that. */
  sameFolder: 1.06,
  parentFolder: 1.03,
  chosen: 1.12,
  /** A file that was chosen this often gets half of that. */
  halfChosenCount: 2,
};

export const FILE_WEIGHT: Record<FileKind, number> = {
  authored: 1,
  generated: 0.4,
  minified: 0.25,
  vendored: 0.5,
};

/** Keeps a score above 0 where a file matches by a filter or an exclusion alone. */
export const MIN_SCORE = 1e-6;

/** On a cluster, the share of a term's weight that orders the files which a half-typed word fits equally well. */
export const TIE_BREAKER = 1e-3;

/**
 * Factors that verification applies, each at its lowest. None is above 1, so the index's score is an upper bound of
 * the final one, and a page is complete once no unread file can enter it. The lower a factor, the more files are read.
 */
export const TEXT = {
  /** No match is spelled as typed. */
  foldedOnly: 0.95,
  /** The name is defined only as a field, or only in another case. Small letters may be just quicker to type. */
  definedAsMember: 0.85,
  definedOtherwise: { typedWithCapital: 0.6, typedSmall: 0.8 },
  /** The words are in a heading among many others, or only in several headings. */
  partOfHeading: 0.7,
  severalHeadings: 0.6,
  /** The terms lie far apart. */
  scattered: 0.75,
  /** A phrase or pattern, which the index cannot count, occurs only once. */
  single: 0.92,
  /** A Chinese word lies only within longer words, or only across two. */
  hanInsideWord: 0.85,
  hanAcrossWords: 0.6,
  /** The same for Han text that is no word itself, and so is seldom on boundaries. */
  hanFragment: 0.96,
  /** No passage of a related file has much of the query. The pairs of CJK text already reward what stands together. */
  relatedScattered: { latin: 0.5, cjk: 0.7, parts: 0.8 },
};

/** Characters between terms at which their closeness is halved. */
export const PROXIMITY_HALF_DISTANCE = 40;

/** Characters within which a related file's matches stand together; CJK text says as much in a third of them. */
export const PASSAGE_LENGTH = { latin: 120, cjk: 40 };

/** Occurrences of a phrase or pattern that earn the full score. */
export const ENOUGH_OCCURRENCES = 3;

/** The boost of each kind of loose term. */
export const RELATED = {
  word: 1,
  /** In a query with CJK text, where a word of two characters earns 2.75: both characters, and their pair. */
  wordAmongCjk: 2,
  /** Words that only frame a question. */
  stopWord: 0.3,
  identifier: 1,
  character: 1,
  /** Less, as its two characters count already. */
  pair: 0.75,
  pinyin: 1,
  /** One word of a query in other kana, or by its Hangul initials. */
  spelling: 1,
};

/**
 * For the words of a sentence, in related files. Most long files have such a word in some name, so prominence says less.
 * Length counts less too, as a source file is long because it does more: TEXT lowers it if the words lie far apart.
 */
export const LOOSE_WORD = { prominence: 0.4, b: 0.4 };

/** Of the lines that define a name, which is likeliest to be meant. A class goes before its constructor. */
export const DEFINITION: Record<SymbolKind | "otherSpelling", number> = {
  type: 1,
  function: 0.97,
  value: 0.94,
  constructor: 0.9,
  member: 0.85,
  declaration: 0.6,
  scope: 0.5,
  /** Times this, where the name is in another case than was typed, or has underscores around it. */
  otherSpelling: 0.8,
};

/** What a term earns a line of a hit, as a share of its weight. */
export const LINE = {
  partOfWord: 0.95,
  insideWord: 0.7,
  /** The term has a capital, and the match is spelled otherwise. */
  otherCase: 0.98,
  /** Added where the terms make up all of a heading or a symbol's name, or times the share that they make up. */
  wholeLabel: 0.9,
  partOfLabel: 0.35,
};

/**
 * A term with `minLength` CJK characters is a phrase. A file seldom has it twice, so BM25 alone would put the shortest
 * file first. Its characters and pairs rank the exact hits as they do related ones, and the phrase keeps `boost`.
 */
export const CJK_PHRASE = { minLength: 4, boost: 0.25 };

/** Lowers a keyword of "similar files" that is in one file only: that is most likely the file being compared. */
export const SINGLE_FILE_KEYWORD = 0.1;

/** For spelling suggestions: how many times likelier each typo is than one of two edits. */
export const TYPO_ODDS = { oneEdit: 100, transposition: 1000 };

/** On a cluster, the share of the `ik` field's BM25 score that is added. Small, since files without the field earn none. */
export const IK_WEIGHT = 0.25;
