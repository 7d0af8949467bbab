import { expect } from "vitest";
import { makeDocx, makePdf, makeXlsx } from "../support/documents.mjs";
import { commandLine, linuxTest } from "../support/fixtures.mjs";
import { codeCell, notebook } from "../support/notebooks.mjs";

linuxTest("each output says where a document's line is, and --vimgrep leaves documents out", async () => {
  const { xun, onTerminal } = commandLine({
    "a.docx": makeDocx([{ heading: "Seals <b>" }, "walrus tusks"]),
    "b.pdf": makePdf([["cover"], ["walrus"]]),
    "c.xlsx": makeXlsx({ "Q 2": { B7: "walrus" } }),
    "d.ipynb": notebook([codeCell("a"), codeCell("walrus")]),
  });
  const search = ["search", "--sort", "path", "walrus"];
  expect((await xun(...search)).stdout.split("\n")).toEqual([
    "a.docx:3:[Seals <b>] walrus tusks",
    expect.stringMatching(/^b.pdf:\d:\[page 2] walrus$/),
    expect.stringMatching(/^c.xlsx:\d:\['Q 2'!B7] walrus$/),
    expect.stringMatching(/^d.ipynb:\d+:"walrus"$/),
    "",
  ]);
  const places = ["page 2", "'Q 2'!B7", "cell 2"];
  const shown = await onTerminal([...search, "--color", "never"]);
  expect(shown.match(/(?<=§ ).*/g)).toEqual(["Seals <b>", ...places]);
  const html = (await xun(...search, "--html")).stdout.replaceAll("&apos;", "'");
  expect(html.match(/(?<="xun-location">).*(?=<\/div>)/g)).toEqual(["Seals &lt;b&gt;", ...places]);
  expect(await xun(...search, "--vimgrep")).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^d.ipynb:.*\n$/),
    stderr: "",
  });
  expect(await xun("search", "--vimgrep", "tusks")).toEqual({ status: 1, stdout: "", stderr: "" });
  expect(await xun("search", "--no-documents", "tusks")).toMatchObject({ status: 1, stdout: "" });
});
