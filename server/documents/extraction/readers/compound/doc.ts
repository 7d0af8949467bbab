// Word 97-2003 documents. The library gives their text without styles, so they have no headings.
import WordExtractor from "word-extractor";
import { UnreadableDocument } from "../../extracted";
import { encrypted } from "../causes";
import type { TextBuilder } from "../text-builder";

// The WordDocument stream starts with a signature, and has its flags at byte 10.
const WORD_95_SIGNATURE = 0xa5dc;
const FLAGS_OFFSET = 10;
const IS_ENCRYPTED = 0x100;

export async function readDoc(file: Buffer, stream: Buffer, output: TextBuilder): Promise<void> {
  if (stream.readUInt16LE(FLAGS_OFFSET) & IS_ENCRYPTED) throw encrypted();
  if (stream.readUInt16LE(0) === WORD_95_SIGNATURE) throw new UnreadableDocument("older than Word 97");
  const document = await new WordExtractor().extract(file);
  // The filter would turn quotation marks and dashes into ASCII.
  const asWritten = { filterUnicode: false };
  const stories = [
    document.getHeaders(asWritten),
    document.getBody(asWritten),
    document.getTextboxes(asWritten),
    document.getFootnotes(asWritten),
    document.getEndnotes(asWritten),
    document.getAnnotations(asWritten),
  ];
  for (const story of stories) output.addParagraphs(story.split("\n"));
}
