import { describe, it } from "mocha";
import { becomes } from "../harness/eventually.cjs";
import { useWindow } from "../harness/window.mjs";

const numbered = (count, make) => Array.from({ length: count }, (_, at) => make(at + 100));
const listLines = (count, word) => numbered(count, (n) => `${word} ${n}\n`).join("");

describe("Going through everything", () => {
  const ui = useWindow({
    // The index cannot tell the files that have 验证码 from those that have only its two halves.
    ...Object.fromEntries(numbered(150, (n) => [`many/${n}.txt`, `验证码 okapi ${n} 验证码\n`])),
    ...Object.fromEntries(numbered(150, (n) => [`halves/${n}.txt`, "验证 证码\n"])),
    ...Object.fromEntries(numbered(200, (n) => [`large/${n}.txt`, listLines(10, "lemur")])),
    "long.log": listLines(300, "giraffe"),
    "longest.log": listLines(20_500, "gnu"),
  });

  /** The list draws only the rows that are in view. */
  const firstRow = () => ui.tree.locator('.monaco-list-rows > [data-index="0"]');

  async function scrollToEnd(rowCount) {
    await ui.keyboard.press("Control+ArrowDown");
    await ui.tree.locator(".monaco-list:focus").waitFor();
    await becomes(async () => {
      await ui.keyboard.press("End");
      return Number(await ui.tree.locator(".monaco-list-rows > .focused").getAttribute("data-index")) + 1;
    }, rowCount);
  }

  it("gives the exact count of matches and files", async () => {
    await ui.query.fill("验证码");
    await becomes(() => ui.summary(), "300 matches in 150 files");
    await ui.searchInPalette("验证码");
    await becomes(() => ui.pickerTitle(), /^150 files/);
  });

  it("lists every file and every line with no click", async () => {
    await ui.query.fill("okapi");
    await becomes(() => ui.summary(), "150 matches in 150 files");
    await scrollToEnd(300);
    await ui.search("giraffe");
    await becomes(() => ui.summary(), "300 matches in 1 file");
    await scrollToEnd(301);
    await becomes(() => ui.place(), "long.log Ln 300, Col 8 (7 selected)");
  });

  it("states its limit, and counts past it", async () => {
    await ui.query.fill("gnu");
    await becomes(() => ui.summary(), "20,500 matches in 1 file · The first 20,000 lines are listed.");
    await scrollToEnd(20_001);
    await becomes(() => ui.place(), "longest.log Ln 20000, Col 4 (3 selected)");
  });

  it("starts a new query at the top", async () => {
    await ui.query.fill("okapi");
    await becomes(() => ui.summary(), "150 matches in 150 files");
    await scrollToEnd(300);
    await ui.search("验证码");
    await becomes(() => ui.summary(), "300 matches in 150 files");
    await becomes(() => firstRow().count(), 1);
  });

  it("steps backwards to a match that the first page did not have", async () => {
    await ui.query.fill("giraffe");
    await ui.row("long.log").waitFor();
    await ui.keyboard.press("Shift+F4");
    await becomes(() => ui.place(), "long.log Ln 300, Col 8 (7 selected)");
  });

  it("dismisses file after file of a large tree, and then closes the gaps", async () => {
    await ui.query.fill("lemur");
    await becomes(() => ui.summary(), "2,000 matches in 200 files");
    await ui.row("100.txt").click();
    await becomes(() => ui.activeTab(), "100.txt");
    for (const next of ["101.txt", "102.txt", "103.txt"]) {
      await ui.keyboard.press("Delete");
      await becomes(() => ui.selectedRows(), [next]);
    }
    await becomes(() => ui.summary(), "1,970 matches in 197 files");
    await becomes(() => firstRow().textContent(), /^103\.txt/);
    await becomes(() => ui.selectedRows(), ["103.txt"]);
  });

  it("shows the new text in a large tree, to its last row", async () => {
    await ui.query.fill("lemur");
    await becomes(() => ui.summary(), "2,000 matches in 200 files");
    await ui.box.locator("#replacement").fill("loris");
    await ui.row("lemur→loris 100").waitFor();
    await scrollToEnd(2200);
    await becomes(async () => (await ui.rows()).at(-1), " lemur→loris 109");
  });

  it("takes a dismissed file out of the count", async () => {
    await ui.query.fill("验证码");
    await becomes(() => ui.summary(), "300 matches in 150 files");
    await ui.clickRowButton(/txt$/, "Dismiss");
    await becomes(() => ui.summary(), "298 matches in 149 files");
  });
});
