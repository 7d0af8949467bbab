// Web applications often export a Word document as a shell around a page, which Word converts when it opens the file.
import type { Archive } from "../containers/archive";
import { readHtml } from "../html";
import type { Paragraph } from "../text-builder";

/** In an MHTML archive: the page's headers, and its body up to the next boundary. */
const ARCHIVED_PAGE = /^Content-Type: *text\/html(.*?)\r?\n\r?\n(.*?)(?:^--[^\s>]+$|$(?!.))/ims;

/** Gives nothing of a part that is neither HTML, MHTML nor plain text. */
export async function readImport(archive: Archive, part: string): Promise<Paragraph[]> {
  if (!/\.(?:x?html?|mht(?:ml)?|txt)$/i.test(part)) return [];
  const source = await archive.readWhole(part);
  if (/\.txt$/i.test(part)) return source.split("\n").map((text) => ({ text }));
  const page = /\.mht(?:ml)?$/i.test(part) ? ARCHIVED_PAGE.exec(source) : null;
  return readHtml(page ? decodeTransfer(page[2], page[1]) : source);
}

function decodeTransfer(body: string, headers: string): string {
  if (/base64/i.test(headers)) return Buffer.from(body, "base64").toString();
  if (!/quoted-printable/i.test(headers)) return body;
  return body
    .replace(/=\r?\n/g, "")
    .replace(/(?:=[\dA-F]{2})+/g, (escapes) => Buffer.from(escapes.replaceAll("=", ""), "hex").toString());
}
