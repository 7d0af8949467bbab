// docx, xlsx and pptx. Wherever a list takes `{ xml }`, that goes in as it is. `parts` adds parts that the main one
// (or a sheet or a slide) links to, each as `{ type, name, xml, parts? }`; a part's id is its name.
import { posix } from "node:path";
import { escapeXml, joinXml, makeZip } from "./zip.mjs";

const SCHEMAS = "http://schemas.openxmlformats.org";
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
const SHEET = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const NAMESPACES = [
  `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main"`,
  `xmlns:p="${SCHEMAS}/presentationml/2006/main"`,
  `xmlns:a="${SCHEMAS}/drawingml/2006/main"`,
  `xmlns:c="${SCHEMAS}/drawingml/2006/chart"`,
  `xmlns:mc="${SCHEMAS}/markup-compatibility/2006"`,
  `xmlns:r="${LINKS}"`,
].join(" ");

/** A part's root element, with the usual prefixes declared. */
export const root = (name, content) => `<${name} ${SHEET} ${NAMESPACES}>${content}</${name}>`;

function makePackage(language, main, edit = (xml) => xml) {
  const files = {};
  let types = "";
  const add = (source, parts) => {
    const list = posix.join(posix.dirname(source), "_rels", `${posix.basename(source)}.rels`);
    const toLink = ({ type, name }) =>
      `<Relationship Id="${name}" Type="${LINKS}/${type}" Target="${name}"/>`;
    files[list] =
      `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${joinXml(parts, toLink)}</Relationships>`;
    for (const { type, name, xml, parts: linked } of parts) {
      const part = posix.join(posix.dirname(source), name);
      const kind = type === "officeDocument" ? main.kind : type;
      files[part] = xml;
      types += `<Override PartName="/${part}" ContentType="application/vnd.openxmlformats-officedocument.${language}.${kind}+xml"/>`;
      if (linked) add(part, linked);
    }
  };
  add("", [{ type: "officeDocument", ...main }]);
  const defaults =
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>';
  files["[Content_Types].xml"] =
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">${defaults}${types}</Types>`;
  return makeZip(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, edit(xml, name)])));
}

export const wordRun = (text) => `<w:r><w:t xml:space="preserve">${escapeXml(text)}</w:t></w:r>`;

function toWordBlock(block) {
  if (typeof block === "string") return toWordBlock([block]);
  if (Array.isArray(block)) return `<w:p>${joinXml(block, (run) => run.xml ?? wordRun(run))}</w:p>`;
  if (block.xml) return block.xml;
  if (block.table) {
    const toRow = (cells) => `<w:tr>${joinXml(cells, (cell) => `<w:tc>${toWordBlock(cell)}</w:tc>`)}</w:tr>`;
    return `<w:tbl>${joinXml(block.table, toRow)}</w:tbl>`;
  }
  const style = block.style ?? `Heading${block.level ?? 1}`;
  return `<w:p><w:pPr><w:pStyle w:val="${style}"/></w:pPr>${wordRun(block.heading)}</w:p>`;
}

/**
 * A block is a paragraph's text, a list of its runs, `{ heading, level }`, `{ heading, style }` or `{ table: rows }`.
 * Notes and comments have the ids 1, 2, …. `edit` may rewrite each part's XML.
 */
export function makeDocx(blocks, { header, footer, footnotes, endnotes, comments, parts = [], edit } = {}) {
  const margin = (type, tag, text) =>
    text && { type, name: `${type}1.xml`, xml: root(tag, toWordBlock(text)) };
  const notes = (kind, texts) => {
    const toNote = (text, at) => `<w:${kind} w:id="${at + 1}">${toWordBlock(text)}</w:${kind}>`;
    return (
      texts && { type: `${kind}s`, name: `${kind}s.xml`, xml: root(`w:${kind}s`, joinXml(texts, toNote)) }
    );
  };
  const linked = [
    margin("header", "w:hdr", header),
    margin("footer", "w:ftr", footer),
    notes("footnote", footnotes),
    notes("endnote", endnotes),
    notes("comment", comments),
    ...parts,
  ];
  const xml = root("w:document", `<w:body>${joinXml(blocks, toWordBlock)}</w:body>`);
  const main = { name: "word/document.xml", kind: "document.main", xml, parts: linked.filter(Boolean) };
  return makePackage("wordprocessingml", main, edit);
}

/**
 * `sheets` holds each sheet's cells by address: `{ Budget: { B7: "text", C7: 12 } }`. A cell may also be
 * `{ value, format }`, with a pattern or a built-in id, `{ shared }` with a shared string's XML, or `{ type, xml }`.
 * `extras` holds by sheet `{ comments: { B7: "text" }, hidden, xml, parts }`.
 */
export function makeXlsx(sheets, { extras = {}, date1904 = false, edit } = {}) {
  const strings = [];
  const formats = [0];
  const toCell = ([address, cell]) => {
    if (typeof cell === "string") return toCell([address, { shared: `<t>${escapeXml(cell)}</t>` }]);
    if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
    if (cell.shared) return `<c r="${address}" t="s"><v>${strings.push(cell.shared) - 1}</v></c>`;
    if (cell.xml) return `<c r="${address}" t="${cell.type}">${cell.xml}</c>`;
    return `<c r="${address}" s="${formats.push(cell.format) - 1}"><v>${cell.value}</v></c>`;
  };
  const toSheet = ([name, cells], at) => {
    const { comments, xml = "", parts = [] } = extras[name] ?? {};
    const rows = new Map();
    for (const cell of Object.entries(cells)) {
      const row = cell[0].replace(/\D+/, "");
      rows.set(row, (rows.get(row) ?? "") + toCell(cell));
    }
    const data = joinXml([...rows], ([row, content]) => `<row r="${row}">${content}</row>`);
    const toComment = ([cell, text]) =>
      `<comment ref="${cell}" authorId="0"><text><t>${escapeXml(text)}</t></text></comment>`;
    const list = `<authors><author/></authors><commentList>${joinXml(Object.entries(comments ?? {}), toComment)}</commentList>`;
    const remarks = comments
      ? [{ type: "comments", name: `../comments${at + 1}.xml`, xml: root("comments", list) }]
      : [];
    return {
      type: "worksheet",
      name: `worksheets/sheet${at + 1}.xml`,
      xml: root("worksheet", `<sheetData>${data}</sheetData>${xml}`),
      parts: [...remarks, ...parts],
    };
  };
  const worksheets = Object.entries(sheets).map(toSheet);
  const toListed = (name, at) =>
    `<sheet name="${escapeXml(name)}" sheetId="${at + 1}" state="${extras[name]?.hidden ? "hidden" : "visible"}" r:id="${worksheets[at].name}"/>`;
  const xml = root(
    "workbook",
    `<workbookPr date1904="${Number(date1904)}"/><sheets>${joinXml(Object.keys(sheets), toListed)}</sheets>`,
  );
  const parts = [
    ...worksheets,
    {
      type: "sharedStrings",
      name: "sharedStrings.xml",
      xml: root(
        "sst",
        joinXml(strings, (item) => `<si>${item}</si>`),
      ),
    },
    { type: "styles", name: "styles.xml", xml: toCellStyles(formats) },
  ];
  return makePackage("spreadsheetml", { name: "xl/workbook.xml", kind: "sheet.main", xml, parts }, edit);
}

function toCellStyles(formats) {
  const FIRST_OWN_ID = 164;
  const toId = (format, at) => (typeof format === "number" ? format : FIRST_OWN_ID + at);
  const toPattern = (format, at) =>
    typeof format === "number"
      ? ""
      : `<numFmt numFmtId="${toId(format, at)}" formatCode="${escapeXml(format)}"/>`;
  const styles = joinXml(formats, (format, at) => `<xf numFmtId="${toId(format, at)}"/>`);
  return root("styleSheet", `<numFmts>${joinXml(formats, toPattern)}</numFmts><cellXfs>${styles}</cellXfs>`);
}

/** Of a text, or of a list of runs. */
export const drawingParagraph = (runs) =>
  `<a:p>${joinXml([runs].flat(), (run) => `<a:r><a:t>${escapeXml(run)}</a:t></a:r>`)}</a:p>`;

export function slideShape(text, placeholder) {
  const mark = placeholder ? `<p:ph type="${placeholder}"/>` : "";
  const names = `<p:nvSpPr><p:cNvPr id="2" name=""/><p:cNvSpPr/><p:nvPr>${mark}</p:nvPr></p:nvSpPr>`;
  return `<p:sp>${names}<p:spPr/><p:txBody><a:bodyPr/>${drawingParagraph(text)}</p:txBody></p:sp>`;
}

export const shapeTree = (tag, shapes) => root(tag, `<p:cSld><p:spTree>${shapes}</p:spTree></p:cSld>`);

/** A slide is `{ title, texts, notes, parts }`. The parts are numbered backwards, as after slides were moved. */
export function makePptx(slides, { edit } = {}) {
  const parts = slides.map(({ title, texts = [], notes, parts: linked = [] }, at) => {
    const number = slides.length - at;
    const shapes =
      joinXml(texts, (text) => text.xml ?? slideShape(text)) + (title ? slideShape(title, "title") : "");
    const page =
      notes && shapeTree("p:notes", slideShape(notes, "body") + slideShape(String(at + 1), "sldNum"));
    const notesParts = page
      ? [{ type: "notesSlide", name: `../notesSlides/notesSlide${number}.xml`, xml: page }]
      : [];
    return {
      type: "slide",
      name: `slides/slide${number}.xml`,
      xml: shapeTree("p:sld", shapes),
      parts: [...notesParts, ...linked],
    };
  });
  const list = joinXml(parts, ({ name }, at) => `<p:sldId id="${256 + at}" r:id="${name}"/>`);
  const xml = root("p:presentation", `<p:sldIdLst>${list}</p:sldIdLst>`);
  return makePackage(
    "presentationml",
    { name: "ppt/presentation.xml", kind: "presentation.main", xml, parts: parts.toReversed() },
    edit,
  );
}
