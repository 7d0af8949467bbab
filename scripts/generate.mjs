// npm run generate [-- --check]: writes what follows from shared/setting-declarations.ts into the manifest and the
// manual, and the results document's grammar. With --check it writes nothing, and fails if a file is out of date.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import * as prettier from "prettier";
import { importSource } from "./bundling/import-source.mjs";
import { buildGrammar } from "./generation/grammar.mjs";
import { withSettings } from "./generation/manifest.mjs";
import { withTables } from "./generation/manual.mjs";
import { main } from "./setup/programs.mjs";
import { ROOT } from "./setup/project.mjs";

const PAGES = ["docs/settings.md", "docs/command-line.md"];

const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");

async function loadDeclarations() {
  const { SETTINGS } = await importSource(path.join(ROOT, "shared/setting-declarations.ts"));
  return Object.entries(SETTINGS).map(([name, declaration]) => ({ name, ...declaration }));
}

async function format(name, text) {
  const filepath = path.join(ROOT, name);
  return prettier.format(text, { ...(await prettier.resolveConfig(filepath)), filepath });
}

await main(async () => {
  const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
  const settings = await loadDeclarations();
  const english = JSON.parse(read("package.nls.json"));
  const drafts = [
    ["package.json", JSON.stringify(withSettings(JSON.parse(read("package.json")), settings))],
    ["media/results.tmLanguage.json", JSON.stringify(buildGrammar())],
    ...PAGES.map((name) => [name, withTables(read(name), settings, english)]),
  ];
  const files = await Promise.all(drafts.map(async ([name, text]) => [name, await format(name, text)]));
  const stale = files.filter(([name, text]) => !fs.existsSync(path.join(ROOT, name)) || text !== read(name));
  if (check && stale.length > 0) {
    throw new Error(`Out of date: ${stale.map(([name]) => name).join(", ")}. Run: npm run generate`);
  }
  for (const [name, text] of stale) {
    fs.mkdirSync(path.dirname(path.join(ROOT, name)), { recursive: true });
    fs.writeFileSync(path.join(ROOT, name), text);
    console.log(`Wrote ${name}`);
  }
});
