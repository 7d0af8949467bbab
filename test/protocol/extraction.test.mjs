import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { computeChecksum } from "../../shared/edits";
import { DOCUMENT_CASES } from "../support/cases/documents.mjs";
import { makeDocx, makeEncryptedOffice, makePdf } from "../support/documents.mjs";
import { eventually } from "../support/eventually.mjs";
import { serveFiles } from "../support/fixtures.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of DOCUMENT_CASES) test(spec.name, () => runCase(spec));

test("every request takes a document as its extracted text", async () => {
  const pdf = makePdf([["walrus tusks"]]);
  const { disk, server } = await serveFiles({
    "a.docx": makeDocx(["first", "walrus tusks"]),
    "b.pdf": pdf,
    "ignored/c.docx": makeDocx(["walrus"]),
    ".gitignore": "ignored",
  });
  const uri = disk.uri("a.docx");
  const { text } = await server.request("xun/content", { uri });
  const [{ lines }] = (await server.search("tusks ext:docx")).hits;
  expect(text.split("\n")[lines[0].line].slice(...lines[0].ranges[0])).toBe("tusks");
  expect(await server.request("xun/why", { uri })).toEqual({
    indexed: true,
    reason: "It is indexed, by the text extracted from it as docx.",
  });
  expect((await server.request("xun/similar", { uri })).hits.map(({ path }) => path)).toEqual(["b.pdf"]);
  expect(await server.exactPaths("walrus", { files: [disk.uri("ignored/c.docx")] })).toEqual([
    "ignored/c.docx",
  ]);
  await eventually(async () =>
    expect(await server.exactPaths("walrus", { ignored: true })).toEqual([
      "a.docx",
      "b.pdf",
      "ignored/c.docx",
    ]),
  );

  // This PDF is all ASCII, so it could be edited as a text.
  const start = { line: 0, character: 0 };
  const checksum = computeChecksum(pdf.toString());
  const edit = {
    uri: disk.uri("b.pdf"),
    encoding: "utf8",
    checksum,
    edits: [{ start, end: start, text: "x" }],
  };
  expect(await server.request("xun/edit", { files: [edit] })).toEqual([
    { uri: edit.uri, refusal: "it is a document, whose text can only be searched" },
  ]);
  server.open(disk.uri("b.pdf"), pdf.toString());
  expect(await server.exactPaths("walrus"), "an editor shows its bytes").toEqual(["a.docx", "b.pdf"]);
});

test("a skipped document names its cause, and is read once a higher limit allows", async () => {
  const files = {
    "cut.docx": makeDocx(["a"]).subarray(0, 100),
    "large.log.gz": gzipSync("walrus\n".repeat(200_000)),
    "scan.pdf": makePdf([[]]),
    "secret.docx": makeEncryptedOffice(),
    "zeros.tar.gz": gzipSync(Buffer.alloc(2 << 20)),
  };
  const { server } = await serveFiles(files, { settings: { maxFileSizeMB: 1 } });
  expect((await server.request("xun/skipped", {})).map(({ reason }) => reason)).toEqual([
    "damaged",
    "too large: unpacked, it is over the limit of 1 MB (xun.maxFileSizeMB)",
    "scanned without text",
    "encrypted",
    "binary",
  ]);
  server.configure({ maxFileSizeMB: 2 });
  await eventually(async () => expect(await server.exactPaths("walrus")).toEqual(["large.log.gz"]));
});
