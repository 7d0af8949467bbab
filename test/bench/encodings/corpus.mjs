// Real text from Debian's packages. What the model is counted from and what it is measured on share no line.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { decodeHTML } from "entities";
import { unpacked } from "../debian.mjs";

const handbook = (...locales) => ({
  from: ["debian-handbook"],
  files: new RegExp(`/(${locales.join("|")})/.*\\.html$`),
});
const help = (locale, modules = "") => ({
  from: [`libreoffice-help-${locale}`],
  files: new RegExp(`/text/(${modules}).*\\.html$`),
});
const manuals = (locales, ...from) => ({ from, files: new RegExp(`/man/(${locales})/man`) });

// Debian 12 has no manpages-ko, so Korean is measured on the few Korean pages of other packages and on two
// modules of LibreOffice's help.
const SOURCES = {
  simplified: { training: [handbook("zh-CN"), help("zh-cn")], heldOut: [manuals("zh_CN", "manpages-zh")] },
  traditional: { training: [handbook("zh-TW"), help("zh-tw")], heldOut: [manuals("zh_TW", "manpages-zh")] },
  japanese: { training: [handbook("ja-JP"), help("ja")], heldOut: [manuals("ja", "manpages-ja")] },
  korean: {
    training: [handbook("ko-KR"), help("ko", "shared|scalc|sbasic|schart|smath|sdraw")],
    heldOut: [
      manuals("ko", "man-db", "passwd", "login", "psmisc", "xz-utils"),
      help("ko", "swriter|simpress"),
    ],
  },
  western: {
    training: [handbook("en-US", "fr-FR", "de-DE", "es-ES", "pt-BR", "it-IT", "nb-NO", "sv-SE", "ca-ES")],
    heldOut: [manuals("de|fr|es", "manpages-de", "manpages-fr", "manpages-es")],
  },
};

export const LANGUAGES = Object.keys(SOURCES);

/** The languages whose pairs of letters are counted, by their locales. */
export const ALPHABETS =
  "ru uk bg el he ar fa th tr pl cs sk hu ro hr sl lt lv et fr de es pt_BR it sv da fi is".split(" ");

for (const locale of ALPHABETS) {
  const files = new RegExp(`/${locale}/LC_MESSAGES/.*\\.mo$`);
  SOURCES[locale] = {
    training: [{ from: [`libreoffice-l10n-${locale.replace("_", "-").toLowerCase()}`], files }],
    heldOut: [{ from: ["libgtk2.0-common", "libglib2.0-data"], files }],
  };
}

const MESSAGES_PER_PAGE = 40;

export const DEFAULT_FOLDER = path.join(os.homedir(), ".cache", "xun-bench", "encodings");

export const hasNonAscii = (text) => /[^\0-\x7f]/.test(text);

/** The distinct lines that the model is counted from. */
export function trainingLines(folder, language) {
  return new Set(readPages(folder, SOURCES[language].training).flat().filter(hasNonAscii));
}

/** Pages, as arrays of lines, without any line that the model has seen. */
export function heldOutPages(folder, language) {
  const seen = trainingLines(folder, language);
  return readPages(folder, SOURCES[language].heldOut)
    .map((lines) => lines.filter((line) => !seen.has(line)))
    .filter((lines) => lines.some(hasNonAscii));
}

function readPages(folder, sources) {
  return sources.flatMap(({ from, files }) => {
    const found = from
      .flatMap((name) => listFiles(unpacked(folder, name)))
      .filter((file) => files.test(file));
    if (found.length === 0) throw new Error(`No file of ${from.join(", ")} in ${folder} matches ${files}`);
    return found.flatMap((file) => (file.endsWith(".mo") ? readCatalogue(file) : [readLines(file)]));
  });
}

function listFiles(root) {
  return fs
    .readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.join(entry.parentPath, entry.name))
    .sort();
}

function readLines(file) {
  const bytes = fs.readFileSync(file);
  const source = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  const text = file.endsWith(".html") ? decodeHTML(source.replace(/<[^>]*>/g, "")) : source;
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "");
}

/** The translations in a gettext catalogue, as pages. */
function readCatalogue(file) {
  const bytes = fs.readFileSync(file);
  const [count, table] = [bytes.readUInt32LE(8), bytes.readUInt32LE(16)];
  const pages = [];
  // The first entry is the catalogue's header.
  for (let entry = 1; entry < count; entry++) {
    const [length, start] = [0, 4].map((field) => bytes.readUInt32LE(table + 8 * entry + field));
    // The signs before a menu's shortcut letters are no part of a word. Code pages have Romanian's older letters.
    const message = bytes
      .toString("utf8", start, start + length)
      .replace(/[_~]/g, "")
      .replace(/[șțȘȚ]/g, (letter) => "şţŞŢ"["șțȘȚ".indexOf(letter)]);
    (pages[Math.floor(entry / MESSAGES_PER_PAGE)] ??= []).push(
      ...message.split(/\s*[\0\n]\s*/).filter(Boolean),
    );
  }
  return pages;
}
