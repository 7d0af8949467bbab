/** The first message to jieba's process. `folder` is one that it may make for its dictionary files. */
export interface LoadRequest {
  folder: string;
  userWords: [word: string, frequency: number][];
}

/** Each later message is text to cut. */
export type JiebaRequest = LoadRequest | string;

/** One for each request, in order: the lengths of the text's words (none for a load), or why jieba cannot work. */
export type JiebaReply = number[] | { error: string };
