// The published types lack the options.
declare module "word-extractor" {
  type Story = "Body" | "Headers" | "Textboxes" | "Footnotes" | "Endnotes" | "Annotations";
  type WordDocument = Record<`get${Story}`, (options: { filterUnicode: boolean }) => string>;

  export default class WordExtractor {
    extract(file: Buffer): Promise<WordDocument>;
  }
}
