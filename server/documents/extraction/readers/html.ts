// The text of an HTML page within a document, as a browser lays it out.
import { Parser } from "htmlparser2";
import type { Paragraph } from "./text-builder";
import { isUnspaced } from "./unspaced-scripts";

const BLOCK =
  /^(?:address|article|aside|blockquote|body|caption|d[dlt]|details|div|figcaption|figure|footer|h[1-6r]|header|li|main|nav|[ou]l|p|pre|section|summary|table|t[dhr]|text)$/;
const UNSEEN = new Set(["head", "script", "style", "rp", "template"]);

export function readHtml(html: string): Paragraph[] {
  const collector = new ParagraphCollector();
  new Parser(collector, { recognizeSelfClosing: true, recognizeCDATA: true }).end(html);
  return collector.paragraphs;
}

/** Turns the HTML parser's events into paragraphs. */
class ParagraphCollector {
  readonly paragraphs: Paragraph[] = [];
  #text = "";
  /** Ruby's readings follow their paragraph, so that they do not cut its words. */
  #readings: string[] = [];
  #headingLevel: number | undefined;
  /** How many elements of each kind are open. */
  readonly #depths = { unseen: 0, pre: 0, rt: 0 };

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
    if (text !== "") this.paragraphs.push({ text, headingLevel: this.#headingLevel });
    for (const reading of this.#readings) this.paragraphs.push({ text: reading });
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
