// EPUB books: the chapters in reading order.
import { Parser } from "htmlparser2";
import { damaged, encrypted } from "./causes";
import { type Archive, resolvePart, toPartKey } from "./containers/archive";
import { getAttribute, readElements } from "./containers/xml";
import type { TextBuilder } from "./text-builder";
import { isUnspaced } from "./unspaced-scripts";

const CONTAINER = "META-INF/container.xml";
const ENCRYPTION = "META-INF/encryption.xml";
const BLOCK =
  /^(?:address|article|aside|blockquote|body|caption|d[dlt]|details|div|figcaption|figure|footer|h[1-6r]|header|li|main|nav|[ou]l|p|pre|section|summary|table|t[dhr]|text)$/;
const UNSEEN = new Set(["head", "script", "style", "rp", "template"]);

export async function readEpub(archive: Archive, output: TextBuilder): Promise<void> {
  const root = getAttribute((await readElements(archive, CONTAINER, "rootfile")).at(0), "full-path");
  if (root === undefined) throw damaged();
  const chapters = await listChapters(archive, root);
  // Books without DRM list their obfuscated fonts there too.
  const ciphers = archive.has(ENCRYPTION) ? await readElements(archive, ENCRYPTION, "CipherReference") : [];
  const locked = new Set(ciphers.map((cipher) => toPartKey(getAttribute(cipher, "URI") ?? "")));
  if (chapters.some((part) => locked.has(toPartKey(part)))) throw encrypted();

  for (const part of chapters) {
    const chapter = new Chapter(output);
    const parser = new Parser(chapter, { recognizeSelfClosing: true, recognizeCDATA: true });
    for await (const text of archive.readText(part)) parser.write(text);
    parser.end();
  }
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

/** Turns the HTML parser's events into paragraphs. */
class Chapter {
  readonly #output: TextBuilder;
  #text = "";
  /** Ruby's readings follow their paragraph, so that they do not cut its words. */
  #readings: string[] = [];
  #headingLevel: number | undefined;
  /** How many elements of each kind are open. */
  readonly #depths = { unseen: 0, pre: 0, rt: 0 };

  constructor(output: TextBuilder) {
    this.#output = output;
  }

  onopentag(name: string): void {
    this.#cross(name, 1);
    if (name === "br") this.#text += "\n";
    else if (name === "rt") this.#readings.push("");
    else if (/^h[1-6]$/.test(name)) this.#headingLevel = Number(name[1]);
  }

  onclosetag(name: string): void {
    this.#cross(name, -1);
    if (/^h[1-6]$/.test(name)) this.#headingLevel = undefined;
  }

  ontext(text: string): void {
    if (this.#depths.unseen > 0) return;
    if (this.#depths.rt > 0) this.#readings.push((this.#readings.pop() ?? "") + text);
    // A line break in the source is only white space. It is marked as \r until both its neighbours are known.
    else this.#text += this.#depths.pre > 0 ? text : text.replace(/\n/g, "\r");
  }

  onend(): void {
    this.#endParagraph();
  }

  #cross(name: string, step: 1 | -1): void {
    if (BLOCK.test(name)) this.#endParagraph();
    if (UNSEEN.has(name)) this.#depths.unseen += step;
    else if (name === "pre" || name === "rt") this.#depths[name] += step;
  }

  #endParagraph(): void {
    const text = this.#depths.pre > 0 ? this.#text : collapseWhiteSpace(this.#text);
    this.#output.addParagraph(text, this.#headingLevel);
    this.#output.addParagraphs(this.#readings);
    this.#text = "";
    this.#readings = [];
  }
}

/** As CSS does: a run is one space, but a line break between two characters of Chinese or Japanese is none. */
function collapseWhiteSpace(text: string): string {
  return text.replace(/[ \t\r]+/g, (run, at: number) => {
    const [before, after] = [text.charAt(at - 1), text.charAt(at + run.length)];
    if (before === "\n" || after === "\n") return "";
    return run.includes("\r") && isUnspaced(before) && isUnspaced(after) ? "" : " ";
  });
}
