/** The addon, and the WebAssembly build that stands in where the addon cannot run. */
export type JiebaEngine = "nodejieba" | "jieba-wasm";

/**
 * A loaded engine. It cuts by its dictionary alone: guessing new words joins neighbours such as 该 and 锁, which would
 * hide real words from a whole-word search.
 */
export type Cut = (text: string) => string[];

/** The first message to jieba's process. `folder` is one that it may make for its dictionary files. */
export interface LoadRequest {
  engine: JiebaEngine;
  folder: string;
  userWords: [word: string, frequency: number][];
}

/** Each later message is text to cut. */
export type JiebaRequest = LoadRequest | string;

/** One for each request, in order: the lengths of the text's words (none for a load), or why jieba cannot work. */
export type JiebaReply = number[] | { error: string };
