// Compound files: the container of Word and Excel 97-2003, and of any later Office file that has a password.
import { find, parse } from "cfb";
import { damaged, encrypted } from "../causes";
import type { TextBuilder } from "../text-builder";

export async function readCompoundFile(file: Buffer, output: TextBuilder): Promise<void> {
  const container = parse(file);
  const findStream = (name: string): Buffer | undefined => {
    const entry = find(container, `/${name}`);
    return entry ? Buffer.from(entry.content) : undefined;
  };
  if (findStream("EncryptedPackage")) throw encrypted();
  const word = findStream("WordDocument");
  if (word) await (await import("./doc")).readDoc(file, word, output);
  else if (findStream("Workbook") ?? findStream("Book")) (await import("./xls")).readXls(file, output);
  else throw damaged();
}
