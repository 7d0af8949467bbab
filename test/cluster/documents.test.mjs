// What a push and a search do with documents beyond the cases of conformance.test.mjs.
import { expect, test } from "vitest";
import { makeDocx, makePdf, makeXlsx } from "../support/documents.mjs";
import { tempFolder } from "../support/fixtures.mjs";
import { isBulk, startProxy } from "./support/proxy.mjs";
import { newTeam } from "./support/team.mjs";

const SPEC = makeDocx([{ heading: "Refunds" }, "postage"]);

/** Makes every extractor process end as it starts. */
function breakExtractors() {
  const preload = tempFolder({ "end.cjs": "if (/extractor/.test(process.argv[1])) process.exit(3);" });
  return { NODE_OPTIONS: `--require ${JSON.stringify(preload.at("end.cjs"))}` };
}

test("a push sends documents after text files, names those it skips, and extracts only what has changed", async () => {
  const team = newTeam();
  const disk = tempFolder({ "a.docx": SPEC, "cut.docx": SPEC.subarray(0, 200), "z.txt": "postage" });
  const push = async (options, ...flags) =>
    (await team.xun(["push", disk.root, "--repo", "app", ...flags], options)).stdout;
  let foundMeanwhile;
  const proxy = await startProxy(async (request, forward) => {
    if (isBulk(request) && request.body.includes("a.docx")) foundMeanwhile = await team.holding("postage");
    return forward();
  });
  expect(await push({ url: proxy.url })).toMatch(/^Skipped cut.docx: damaged.*\napp: 2 files sent/);
  expect(foundMeanwhile).toEqual(["app/z.txt"]);

  disk.remove("cut.docx");
  const env = breakExtractors();
  expect(await push({ env })).toMatch(/^app: 0 files sent .* 2 unchanged/);
  disk.write("a.docx", makeDocx(["second draft"]));
  expect(await push({ env })).toMatch(/^Skipped a.docx: its text could not be extracted.*\n.* 0 deleted/);
  expect(await team.holding("postage")).toEqual(["app/a.docx", "app/z.txt"]);
  await push();
  expect(await team.holding("draft")).toEqual(["app/a.docx"]);

  expect(await push({}, "--no-documents")).toMatch(/^Skipped a.docx: binary\n.* 1 deleted/);
});

test("a cluster's document opens as text, and gives way to a checkout's and to the setting", async () => {
  const team = newTeam();
  await team.push({
    "here/spec.docx": SPEC,
    "away/manual.pdf": makePdf([["Contents"], ["postage wombat"]]),
    "away/budget.xlsx": makeXlsx({ Costs: { B7: "postage" } }),
    "away/notes.txt": "postage",
  });
  const disk = tempFolder({ "app/here/spec.docx": makeDocx(["postage is due"]) });
  const server = await team.serve({ folders: [disk.at("app")] });
  const { hits } = await server.search("postage");
  expect(hits.map(({ uri }) => uri).sort()).toEqual([
    disk.uri("app/here/spec.docx"),
    ...["budget.xlsx", "manual.pdf", "notes.txt"].map((name) => `xun-cluster:/app/away/${name}`),
  ]);
  const { uri, lines } = hits.find(({ document }) => document === "pdf");
  const { text } = await server.request("xun/content", { uri });
  expect(text.split("\n")[lines[0].line].slice(...lines[0].ranges[0])).toBe("postage");
  expect(await server.request("xun/locations", { uri })).toContainEqual({
    line: lines[0].line,
    location: { page: 2 },
  });
  const complete = async () =>
    (await server.request("xun/complete", { query: "womb" })).map(({ term }) => term);
  expect(await complete()).toEqual(["wombat"]);

  server.configure({ cluster: team.cluster, documents: false });
  await server.ready();
  expect(await server.search("postage", { limit: 1 })).toMatchObject({
    hits: [{ path: "away/notes.txt" }],
    total: 1,
  });
  expect(await complete()).toEqual([]);
});
