// Builds documents from small data. Each builder returns the file's bytes.
export { makeDoc, makeEncryptedOffice, makeXls } from "./documents/compound.mjs";
export { makeEpub, makeOdp, makeOds, makeOdt } from "./documents/open-formats.mjs";
export { makeDocx, makePptx, makeXlsx } from "./documents/ooxml.mjs";
export { makePdf } from "./documents/pdf.mjs";
export { makeZip } from "./documents/zip.mjs";
