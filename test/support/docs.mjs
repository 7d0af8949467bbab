import fs from "node:fs";
import path from "node:path";
import { PROJECT_ROOT } from "./binary.mjs";

export function readDoc(name) {
  return fs.readFileSync(path.join(PROJECT_ROOT, "docs", name), "utf8");
}

/** The contents of a page's fenced blocks in `language`. There must be some, or a test would pass on nothing. */
export function codeBlocks(name, language) {
  const blocks = [...readDoc(name).matchAll(/^```(\w+)\n(.*?)^```$/gms)].filter(
    (block) => block[1] === language,
  );
  if (blocks.length === 0) throw new Error(`docs/${name} has no ${language} block.`);
  return blocks.map((block) => block[2]);
}
