// Builds the document that a cluster stores for a file: its terms, its metadata and its compressed text.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { version } from "../../../../package.json";
import type { Document } from "../../../documents/document";
import { packLayout } from "../../../documents/loader";
import type { FileMetadata } from "../../../query/filters";
import { analyzeDocument } from "../../../scoring/analysis";
import { foldedForms } from "../../../text/fold";
import { splitIdentifier, stemWord } from "../../../text/identifiers";
import { type CharacterClass, CJK, hasHan, toBigrams, tokenize, WORD } from "../../../text/tokens";
import { type Analyzer, toRepoKey } from "../names";
import { type FileDocument, isStemmable, MAX_WORD_LENGTH } from "../schema";
import { buildGramField, EDGE, markProminent, toJointHalves, tokenizeName, tokenizePath } from "../terms";

interface PushedFile extends FileMetadata {
  document: Document;
  hash: string;
  analyzer?: Analyzer;
}

type TermFrequencies = Map<string, number>;
type TokenEntry = ReturnType<typeof toJointHalves> & { kind: CharacterClass; count: number };

/** The terms of a text, for the fields of the same names in schema.ts. */
interface TextTerms {
  /** The distinct non-CJK tokens, for the `grams` field. */
  tokens: Set<string>;
  joints: Set<string>;
  words: TermFrequencies;
  parts: Set<string>;
  stems: TermFrequencies;
}

// BM25 has nearly saturated by this term frequency.
const MAX_TERM_FREQUENCY = 32;

/** Each character of a distinct token becomes a trigram of four bytes or more, and a request is limited to 100 MB. */
const MAX_TOKEN_CHARACTERS = 16_000_000;

/** Bounds the request. The rest of a longer text would hardly change its rank. */
const MAX_IK_CHARACTERS = 1_000_000;

// Text is tokenized in slices to bound memory: tokens are objects, and a file may be a single line of 64 MB.
const SLICE_LENGTH = 1 << 20;

/**
 * A push sends a file only if this hash differs from the cluster's. It covers the analysis as well as the text, so a
 * better outline reaches a cluster by replacing files in place, with no new mapping version. It covers the
 * analyser too, since a running `push --watch` may not know that another push has changed that.
 */
export function hashDocument(document: Document, analyzer: Analyzer = "none"): string {
  const hash = createHash("sha256")
    .update(analyzer === "none" ? "" : analyzer)
    .update(JSON.stringify([document.encoding, analyzeDocument(document)]))
    .update(document.layout?.bytes ?? "")
    .update(document.text);
  return hash.digest("base64url").slice(0, 22);
}

/**
 * Ends the hash of an extracted text, so that a push need not extract a file that this release has pushed as it is.
 * `digest` is of the file's bytes.
 */
export function toSourceMark(digest: string, analyzer: Analyzer): string {
  return `.${createHash("sha256").update(`${version} ${analyzer} ${digest}`).digest("base64url").slice(0, 22)}`;
}

export function buildFileDocument(file: PushedFile): { document: FileDocument } | { skipped: string } {
  const { path, repo } = file;
  const { text, encoding, language, format } = file.document;
  const searched = file.document.withoutImages();
  const reading = searched.reading?.units.toString();
  const { tokens, joints, words, parts, stems } = extractTerms(searched.text, reading);
  let characters = 0;
  for (const token of tokens) characters += token.length;
  if (characters > MAX_TOKEN_CHARACTERS) {
    return {
      skipped: `too large for a cluster: over ${MAX_TOKEN_CHARACTERS / 1e6} million characters of distinct words`,
    };
  }
  const { weight, prominentText, hasHeadings } = analyzeDocument(file.document);
  const prominent = extractTerms(prominentText);
  const marked = Array.from(prominent.words.keys(), (word) => markProminent(word, hasHeadings));
  const name = path.slice(path.lastIndexOf("/") + 1);
  const folders = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
  const document: FileDocument = {
    grams: buildGramField(tokens),
    joints: [...joints].join(" "),
    words: repeatTerms(words),
    parts: [...parts].join(" "),
    stems: repeatTerms(stems),
    prominent: [...prominent.words.keys(), ...prominent.stems.keys(), ...marked].join(" "),
    nameGrams: buildGramField(tokenizeName(name)),
    pathGrams: buildGramField(tokenizePath(path)),
    repo,
    repoKey: toRepoKey(repo),
    path,
    folder: folders.at(0) ?? "",
    folders,
    extensions: Array.from(name.matchAll(/\./g), ({ index }) => name.slice(index + 1).toLowerCase()),
    language,
    size: file.size,
    modified: Math.floor(file.modified),
    weight,
    hash: file.hash,
    charset: encoding,
    text: gzipSync(text).toString("base64"),
    format,
    layout: packLayout(file.document),
    ik: file.analyzer === "ik" ? extractChineseLines(reading ?? searched.text) : undefined,
  };
  return { document };
}

function extractChineseLines(text: string): string | undefined {
  if (!hasHan(text)) return undefined;
  return text.split("\n").filter(hasHan).join("\n").slice(0, MAX_IK_CHARACTERS).toWellFormed();
}

/**
 * Repeats each term by its frequency. The engines compute idf over only the files that have the field, so the edge
 * mark gives every file a term.
 */
function repeatTerms(counts: Map<string, number>): string {
  return (
    Array.from(counts, ([term, count]) => `${term} `.repeat(Math.min(count, MAX_TERM_FREQUENCY))).join("") +
    EDGE
  );
}

/** `reading` is the same text as a reader sees it, if that differs. */
export function extractTerms(text: string, reading?: string): TextTerms {
  const terms: TextTerms = {
    tokens: new Set(),
    joints: new Set(),
    words: new Map(),
    parts: new Set(),
    stems: new Map(),
  };
  const [composed, ...others] = (reading === undefined ? [text] : [text, reading]).flatMap((form) =>
    foldedForms(form, { hanVariants: true, keepAsciiCase: true }),
  );
  const counts = countTokens(composed, terms.joints);
  // Another form repeats nearly all tokens of the first, which must not count twice.
  for (const form of others) {
    for (const [token, entry] of countTokens(form, terms.joints))
      if (!counts.has(token)) counts.set(token, entry);
  }
  for (const [token, { kind, count }] of counts) {
    if (kind === CJK) {
      const characters = Array.from(token);
      for (const term of characters.concat(toBigrams(characters))) addTerm(terms.words, term, count);
    } else {
      terms.tokens.add(token.toLowerCase());
      if (kind === WORD) addWord(terms, token, count);
    }
  }
  return terms;
}

/** Counts each distinct token, and adds the joints between adjacent tokens to `joints`. */
function countTokens(form: string, joints: Set<string>): Map<string, TokenEntry> {
  const counts = new Map<string, TokenEntry>();
  let previous: TokenEntry | undefined;
  for (let start = 0, length = SLICE_LENGTH; start < form.length;) {
    const tokens = tokenize(form.slice(start, start + length));
    const isLast = start + length >= form.length;
    // A slice may end inside a token, or inside a surrogate pair whose half then looks like a token. So the last two
    // tokens are left for the next slice.
    const resumeAt = isLast || tokens.length === 0 ? length : (tokens.splice(-2).at(0)?.start ?? 0);
    for (const token of tokens) {
      let entry = counts.get(token.text);
      if (!entry) counts.set(token.text, (entry = { kind: token.class, count: 0, ...toJointHalves(token) }));
      entry.count++;
      if (previous) joints.add(previous.tail + entry.head);
      previous = entry;
    }
    start += resumeAt;
    length = resumeAt === 0 ? 2 * length : SLICE_LENGTH;
  }
  return counts;
}

function addWord(terms: TextTerms, word: string, count: number): void {
  const parts = splitIdentifier(word).filter((part) => part !== word && part.length <= MAX_WORD_LENGTH);
  if (word.length <= MAX_WORD_LENGTH) addTerm(terms.words, word.toLowerCase(), count);
  for (const part of parts) terms.parts.add(part.toLowerCase());
  for (const piece of [word, ...parts]) if (isStemmable(piece)) addTerm(terms.stems, stemWord(piece), count);
}

function addTerm(counts: TermFrequencies, term: string, count: number): void {
  counts.set(term, (counts.get(term) ?? 0) + count);
}
