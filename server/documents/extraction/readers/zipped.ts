// Tells the formats that are zip files apart, by their parts.
import type { ExtractionCaps } from "../extracted";
import { damaged } from "./causes";
import { Archive } from "./containers/archive";
import { detectProgram, findMainPart } from "./ooxml/package";
import type { TextBuilder } from "./text-builder";

export async function readZipped(file: Buffer, output: TextBuilder, caps: ExtractionCaps): Promise<void> {
  const archive = await Archive.open(file, caps);
  if (archive.has("_rels/.rels")) return readOfficeOpenXml(archive, output);
  if (archive.has("META-INF/container.xml")) return (await import("./epub")).readEpub(archive, output);
  return (await import("./opendocument")).readOpenDocument(archive, output);
}

async function readOfficeOpenXml(archive: Archive, output: TextBuilder): Promise<void> {
  const main = await findMainPart(archive);
  switch (await detectProgram(archive, main)) {
    case "word":
      return (await import("./ooxml/docx")).readDocx(archive, main, output);
    case "excel":
      return (await import("./ooxml/xlsx")).readXlsx(archive, main, output);
    case "powerpoint":
      return (await import("./ooxml/pptx")).readPptx(archive, main, output);
    default:
      throw damaged();
  }
}
