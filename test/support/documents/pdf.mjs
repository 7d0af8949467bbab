// PDF. No font is embedded: CJK text is in UTF-16 under one of Adobe's character maps, which a reader must bring.
import { createHash } from "node:crypto";

const FONT_SIZE = 12;
const LEFT = 72;
const TOP = 770;
const PITCH = 16;
/** The font's name and its collection of characters, by the first letters of a character map's name. */
const COLLECTIONS = {
  UniGB: ["STSong-Light", "GB1"],
  UniCNS: ["MSung-Light", "CNS1"],
  UniJIS: ["HeiseiMin-W3", "Japan1"],
  UniKS: ["HYSMyeongJo-Medium", "Korea1"],
};

const toUtf16 = (text) => Buffer.from(text, "utf16le").swap16();
const toHex = (bytes) => `<${bytes.toString("hex")}>`;

/**
 * A page is a list of lines. A line is a text, "" for a gap, or `{ text, x, y, size, spacing }` in points.
 * A page with no lines is a grey box, as a scan is a picture.
 * - `bookmarks`: `{ title, page, y?, children? }`
 * - `notes` and `fields`: `{ page, text }`
 * - `password`: the one that opens it; with "" it is encrypted and opens without one
 */
export function makePdf(
  pages,
  { bookmarks = [], notes = [], fields = [], password, cmap = "UniGB-UCS2-H" } = {},
) {
  const objects = [];
  const reserve = () => objects.push("");
  const define = (number, content) => ((objects[number - 1] = content), `${number} 0 R`);
  const add = (content) => define(reserve(), content);
  const lock = password === undefined ? undefined : createLock(password);
  const seal = (number, bytes) => lock?.encrypt(number, bytes) ?? bytes;
  const addWithText = (text, toContent, number = reserve()) =>
    define(number, toContent(toHex(seal(number, toUtf16(`\ufeff${text}`)))));

  const [catalog, pageTree] = [reserve(), reserve()];
  const fonts = `/Latin ${add("<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>")} /CJK ${addCjkFont()}`;
  const widgets = [];
  const pageRefs = pages.map(addPage);
  define(pageTree, `<< /Type /Pages /Kids [${pageRefs.join(" ")}] /Count ${pages.length} >>`);
  const outline = reserve();
  define(outline, `<< ${addBookmarks(bookmarks, outline)} >>`);
  define(
    catalog,
    `<< /Type /Catalog /Pages ${pageTree} 0 R /Outlines ${outline} 0 R /AcroForm << /Fields [${widgets.join(" ")}] >> >>`,
  );
  const encryption = lock ? `/Encrypt ${add(lock.dictionary)} /ID [${toHex(FILE_ID)} ${toHex(FILE_ID)}]` : "";
  return serialize(objects, `/Root ${catalog} 0 R ${encryption}`);

  function addCjkFont() {
    const [name, ordering] = COLLECTIONS[cmap.split("-")[0]];
    const descriptor = add(
      `<< /Type /FontDescriptor /FontName /${name} /Flags 6 /FontBBox [0 -200 1000 900] /ItalicAngle 0 /Ascent 880 /Descent -120 /CapHeight 880 /StemV 80 >>`,
    );
    const number = reserve();
    const [registry, collection] = ["Adobe", ordering].map((text) => toHex(seal(number, Buffer.from(text))));
    const font = define(
      number,
      `<< /Type /Font /Subtype /CIDFontType0 /BaseFont /${name} /FontDescriptor ${descriptor} /W [1 95 500] /CIDSystemInfo << /Registry ${registry} /Ordering ${collection} /Supplement 2 >> >>`,
    );
    return add(
      `<< /Type /Font /Subtype /Type0 /BaseFont /${name} /Encoding /${cmap} /DescendantFonts [${font}] >>`,
    );
  }

  function addPage(lines, at) {
    const number = reserve();
    const drawing = lines.length > 0 ? lines.map(drawLine).join("\n") : "0.5 g 72 72 400 700 re f";
    const stream = seal(number, Buffer.from(drawing)).toString("latin1");
    const contents = define(number, `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`);
    const annotate = (items, toEntries) =>
      items
        .filter(({ page }) => page === at + 1)
        .map(({ text }) =>
          addWithText(text, (string) => `<< /Type /Annot /Rect [72 20 300 40] ${toEntries(string)} >>`),
        );
    const ownWidgets = annotate(fields, (string) => `/Subtype /Widget /FT /Tx /V ${string}`);
    widgets.push(...ownWidgets);
    const annotations = [...annotate(notes, (string) => `/Subtype /Text /Contents ${string}`), ...ownWidgets];
    return add(
      `<< /Type /Page /Parent ${pageTree} 0 R /MediaBox [0 0 595 842] /Contents ${contents} /Resources << /Font << ${fonts} >> >> /Annots [${annotations.join(" ")}] >>`,
    );
  }

  /** Gives the entries by which their parent lists them. */
  function addBookmarks(items, parent) {
    const numbers = items.map(reserve);
    for (const [at, { title, page, y, children = [] }] of items.entries()) {
      const next = at + 1 < items.length ? `/Next ${numbers[at + 1]} 0 R` : "";
      const destination = `[${pageRefs[page - 1]} ${y === undefined ? "/Fit" : `/XYZ 0 ${y} 0`}]`;
      const entries = `/Parent ${parent} 0 R /Dest ${destination} ${next} ${addBookmarks(children, numbers[at])}`;
      addWithText(title, (string) => `<< /Title ${string} ${entries} >>`, numbers[at]);
    }
    return items.length > 0 ? `/First ${numbers[0]} 0 R /Last ${numbers.at(-1)} 0 R` : "";
  }
}

function drawLine(line, at) {
  const { text = line, x = LEFT, y = TOP - at * PITCH, size = FONT_SIZE, spacing = 0 } = line;
  const [font, bytes] = /^[ -~]*$/.test(text) ? ["Latin", Buffer.from(text)] : ["CJK", toUtf16(text)];
  return `BT /${font} ${size} Tf ${spacing} Tc ${x} ${y} Td ${toHex(bytes)} Tj ET`;
}

function serialize(objects, trailer) {
  let file = "%PDF-1.4\n";
  let table = "0000000000 65535 f \n";
  for (const [at, content] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${at + 1} 0 obj\n${content}\nendobj\n`;
  }
  const size = objects.length + 1;
  return Buffer.from(
    `${file}xref\n0 ${size}\n${table}trailer\n<< /Size ${size} ${trailer} >>\nstartxref\n${file.length}\n%%EOF\n`,
    "latin1",
  );
}

const FILE_ID = Buffer.alloc(16, 1);
const PADDING = Buffer.from("28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a", "hex");

/** The standard security handler's revision 2, with 40-bit RC4. It forbids copying. */
function createLock(password) {
  const PERMISSIONS = -64;
  const pad = (text) => Buffer.concat([Buffer.from(text), PADDING], PADDING.length);
  const md5 = (...parts) => createHash("md5").update(Buffer.concat(parts)).digest();
  const owner = rc4(md5(pad("owner")).subarray(0, 5), pad(password));
  const key = md5(pad(password), owner, Buffer.from(Int32Array.of(PERMISSIONS).buffer), FILE_ID).subarray(
    0,
    5,
  );
  return {
    dictionary: `<< /Filter /Standard /V 1 /R 2 /P ${PERMISSIONS} /O ${toHex(owner)} /U ${toHex(rc4(key, PADDING))} >>`,
    encrypt: (number, bytes) => rc4(md5(key, Buffer.of(number, number >> 8, 0, 0, 0)).subarray(0, 10), bytes),
  };
}

/** Node's OpenSSL no longer has it. */
function rc4(key, bytes) {
  const state = Uint8Array.from({ length: 256 }, (_, at) => at);
  const swap = (i, j) => ([state[i], state[j]] = [state[j], state[i]]);
  for (let i = 0, j = 0; i < 256; i++) swap(i, (j = (j + state[i] + key[i % key.length]) & 255));
  let [i, j] = [0, 0];
  return bytes.map((byte) => {
    i = (i + 1) & 255;
    j = (j + state[i]) & 255;
    swap(i, j);
    return byte ^ state[(state[i] + state[j]) & 255];
  });
}
