// OpenDocument and EPUB. Wherever a list takes `{ xml }`, that goes in as it is.
import { escapeXml, joinXml, makeZip } from "./zip.mjs";

const NAMESPACES = ["office", "text", "table", "drawing", "presentation", "style", "manifest"]
  .map(
    (name) => `xmlns:${name.replace("drawing", "draw")}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`,
  )
  .join(" ");

const paragraph = (text) => `<text:p>${escapeXml(text)}</text:p>`;

/** `masterPage` is the XML of headers and footers. `parts` holds further parts by name. */
function makeOpenDocument(kind, body, { masterPage = "", encrypted = false, parts = {} } = {}) {
  const type = `application/vnd.oasis.opendocument.${kind}`;
  const master = `<office:master-styles><style:master-page style:name="Standard">${masterPage}</style:master-page></office:master-styles>`;
  const files = {
    "content.xml": `<office:document-content ${NAMESPACES}><office:body><office:${kind}>${body}</office:${kind}></office:body></office:document-content>`,
    "styles.xml": `<office:document-styles ${NAMESPACES}>${master}</office:document-styles>`,
    ...parts,
  };
  const toEntry = (name) =>
    `<manifest:file-entry manifest:full-path="${name}" manifest:media-type="text/xml">${encrypted ? "<manifest:encryption-data/>" : ""}</manifest:file-entry>`;
  const entries = `<manifest:file-entry manifest:full-path="/" manifest:media-type="${type}"/>${joinXml(Object.keys(files), toEntry)}`;
  return makeZip({
    mimetype: type,
    ...files,
    "META-INF/manifest.xml": `<manifest:manifest ${NAMESPACES}>${entries}</manifest:manifest>`,
  });
}

/** A block is a paragraph's text or `{ heading, level }`. */
export function makeOdt(blocks, options) {
  const toBlock = (block) =>
    block.heading
      ? `<text:h text:outline-level="${block.level ?? 1}">${escapeXml(block.heading)}</text:h>`
      : (block.xml ?? paragraph(block));
  return makeOpenDocument("text", joinXml(blocks, toBlock), options);
}

/** `sheets` holds each sheet's rows, each a list of texts. */
export function makeOds(sheets, options) {
  const toCell = (cell) => cell.xml ?? `<table:table-cell>${paragraph(cell)}</table:table-cell>`;
  const toRow = (row) => row.xml ?? `<table:table-row>${joinXml(row, toCell)}</table:table-row>`;
  const toTable = ([name, rows]) =>
    `<table:table table:name="${escapeXml(name)}">${joinXml(rows, toRow)}</table:table>`;
  return makeOpenDocument("spreadsheet", joinXml(Object.entries(sheets), toTable), options);
}

/** A slide is `{ title, texts, notes }`. */
export function makeOdp(slides, options) {
  const frame = (kind, text) =>
    text?.xml ??
    (text
      ? `<draw:frame presentation:class="${kind}"><draw:text-box>${paragraph(text)}</draw:text-box></draw:frame>`
      : "");
  const toPage = ({ title, texts = [], notes }) =>
    `<draw:page>${joinXml(texts, (text) => frame("outline", text))}${frame("title", title)}<presentation:notes>${frame("notes", notes)}</presentation:notes></draw:page>`;
  return makeOpenDocument("presentation", joinXml(slides, toPage), options);
}

/** Each chapter is the HTML of its body. The manifest lists them backwards. `encrypted` names parts. */
export function makeEpub(chapters, { encrypted } = {}) {
  const numbers = chapters.map((_, at) => at + 1);
  const toItem = (number) =>
    `<item id="c${number}" href="text/${encodeURI(`章 ${number}`)}.xhtml" media-type="application/xhtml+xml"/>`;
  const spine = joinXml(numbers, (number) => `<itemref idref="c${number}"/>`);
  const toPage = (body, at) => [
    `book/text/章 ${at + 1}.xhtml`,
    `<html xmlns="http://www.w3.org/1999/xhtml"><head><title>Untitled</title></head><body>${body}</body></html>`,
  ];
  const toCipher = (part) =>
    `<EncryptedData><CipherData><CipherReference URI="${encodeURI(part)}"/></CipherData></EncryptedData>`;
  return makeZip({
    mimetype: "application/epub+zip",
    "META-INF/container.xml":
      '<container><rootfiles><rootfile full-path="book/book.opf"/></rootfiles></container>',
    ...(encrypted && {
      "META-INF/encryption.xml": `<encryption>${joinXml(encrypted, toCipher)}</encryption>`,
    }),
    "book/book.opf": `<package><manifest>${joinXml(numbers.toReversed(), toItem)}</manifest><spine>${spine}</spine></package>`,
    ...Object.fromEntries(chapters.map(toPage)),
  });
}
