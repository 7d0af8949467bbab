import { Document } from "../documents/document";
import { loadDocument } from "../documents/loader";
import type { UserWord } from "../text/segmenter/segmenter";

interface DictionaryFile {
  words: UserWord[];
  /** Sentences for the user. */
  problems: string[];
}

const MAX_BYTES = 32 * 1024 * 1024;
const MAX_LINES_NAMED = 10;
/** A word, then optionally its frequency, then optionally its part of speech. */
const ENTRY = /^(\S+)(?:\s+(\d+))?(?:\s+[A-Za-z]\w*)?$/;

/** Reads a dictionary in jieba's format. A file that does not exist has no words and no problems. */
export async function readDictionaryFile(location: string): Promise<DictionaryFile> {
  const hints = { neighbours: ["gbk"] };
  const loaded = await loadDocument({ kind: "file", path: location, location, maxBytes: MAX_BYTES, hints });
  if (!(loaded instanceof Document))
    return loaded.isMissing ? { words: [], problems: [] } : unusedDictionary(location, loaded.reason);

  const words: UserWord[] = [];
  const badLines: number[] = [];
  loaded.text.split(/\r\n?|\n/).forEach((untrimmed, index) => {
    const line = untrimmed.trim();
    if (line === "" || line.startsWith("#")) return;
    const word = parseEntry(line);
    if (word) words.push(word);
    else badLines.push(index + 1);
  });
  return { words, problems: badLines.length > 0 ? [describeBadLines(location, badLines)] : [] };
}

export function unusedDictionary(location: string, reason: string): DictionaryFile {
  return { words: [], problems: [`The dictionary ${location} is not used: ${reason}.`] };
}

/** Nothing for a line that is not an entry. */
export function parseEntry(line: string): UserWord | undefined {
  const [, word, frequency] = ENTRY.exec(line) ?? [];
  if (!word || word.includes("\ufffd")) return undefined;
  return Number(frequency) > 0 ? { word, frequency: Number(frequency) } : { word };
}

function describeBadLines(location: string, lines: number[]): string {
  const named = lines.slice(0, MAX_LINES_NAMED).map((line) => `line ${line}`);
  if (lines.length > named.length) named.push(`and ${lines.length - named.length} more`);
  return `The dictionary ${location} is used without ${named.join(", ")}: a line must be "word [frequency] [tag]".`;
}
