/** The main limits that a user can run into. docs/limits.md says what happens past each. */
export const LIMITS = {
  /** UTF-16 units. */
  queryLength: 10_000,
  queryNesting: 32,
  queryTerms: 256,
  /** Words, characters and pairs that a query is broken into to find related files. */
  termExpansion: 256,
  regexMilliseconds: 1500,
  pageFiles: 100_000,
  linesPerFile: 1_000_000,
  rangesPerLine: 10_000,
  answerMB: 250,
  /** Matching lines in the sidebar. The built-in search stops at as many matches. */
  treeLines: 20_000,
  /** UTF-8 bytes in an answer of `xun mcp`. */
  agentAnswerBytes: 16_000,
  /** Matching lines of one file that `xun mcp` pages through. */
  agentFileLines: 10_000,
  contextLines: 100,
  previewLength: 500,
  /** In each list of a working set. */
  workingSetFiles: 1000,
  /** In an answer to workspace/symbol. */
  symbols: 200,
  fileSizeMB: 256,
  /** For the text of one PDF or Office file. */
  extractionSeconds: 120,
  extractionMemoryMB: 1536,
  unpackedMB: 256,
  filesPerFolder: 2_000_000,
} as const;
