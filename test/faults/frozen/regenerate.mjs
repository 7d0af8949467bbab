// node test/faults/frozen/regenerate.mjs: writes ./format-N for a FORMAT_VERSION that has just been raised.
// It never overwrites a fixture: users have indexes in each released format.
import fs from "node:fs";
import path from "node:path";
import { importSource } from "../../../scripts/bundling/import-source.mjs";

const { buildIndex, FORMAT_VERSION } = await importSource(path.join(import.meta.dirname, "input.mjs"));
const folder = path.join(import.meta.dirname, `format-${FORMAT_VERSION}`);
if (fs.existsSync(folder))
  throw new Error(`${folder} exists. Raise FORMAT_VERSION, or delete it if it was never released.`);
fs.mkdirSync(folder);
for (const [name, bytes] of Object.entries(buildIndex())) fs.writeFileSync(path.join(folder, name), bytes);
