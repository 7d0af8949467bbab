// EPUB books: the chapters in reading order.
import { damaged, encrypted } from "./causes";
import { type Archive, resolvePart, toPartKey } from "./containers/archive";
import { getAttribute, readElements } from "./containers/xml";
import { readHtml } from "./html";
import type { TextBuilder } from "./text-builder";

const CONTAINER = "META-INF/container.xml";
const ENCRYPTION = "META-INF/encryption.xml";

export async function readEpub(archive: Archive, output: TextBuilder): Promise<void> {
  const root = getAttribute((await readElements(archive, CONTAINER, "rootfile")).at(0), "full-path");
  if (root === undefined) throw damaged();
  const chapters = await listChapters(archive, root);
  // Books without DRM list their obfuscated fonts there too.
  const ciphers = archive.has(ENCRYPTION) ? await readElements(archive, ENCRYPTION, "CipherReference") : [];
  const locked = new Set(ciphers.map((cipher) => toPartKey(getAttribute(cipher, "URI") ?? "")));
  if (chapters.some((part) => locked.has(toPartKey(part)))) throw encrypted();

  for (const part of chapters) output.addAll(readHtml(await archive.readWhole(part)));
}

/** The spine, then the pages that only links lead to. One that is listed and missing does not cost the others. */
async function listChapters(archive: Archive, root: string): Promise<string[]> {
  const elements = await readElements(archive, root, "item", "itemref");
  const pages = new Map(
    elements
      .filter((item) => /html|dtbook|oeb1-document/.test(getAttribute(item, "media-type") ?? ""))
      .map((item) => [getAttribute(item, "id"), resolvePart(root, getAttribute(item, "href") ?? "")]),
  );
  const spine = elements.flatMap((item) => pages.get(getAttribute(item, "idref")) ?? []);
  const chapters = [...new Set([...spine, ...pages.values()])].filter((part) => archive.has(part));
  if (chapters.length === 0 && pages.size > 0) throw damaged();
  return chapters;
}
