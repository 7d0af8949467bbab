// Tests run the source of each NAME.precomputed.ts, and users what the build has stored of it.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { runBundle } from "../../../scripts/bundling/import-source.mjs";
import { precomputedModules } from "../../../scripts/bundling/precomputed.mjs";
import { filesAt } from "../../../scripts/bundling/sources.mjs";
import { PROJECT_ROOT } from "../../support/binary.mjs";

const MODULES = filesAt("server")
  .map(({ name }) => name)
  .filter((name) => name.endsWith(".precomputed.ts"));

test.each(MODULES)("the build stores the values that %s exports", async (name) => {
  const file = path.join(PROJECT_ROOT, name);
  const { outputFiles } = await build({
    entryPoints: [file],
    format: "cjs",
    write: false,
    plugins: [precomputedModules],
  });
  const stored = runBundle(outputFiles[0].text);
  // JSON turns a hole in an array into null, and a Map into an empty object.
  const withNulls = (value) => (Array.isArray(value) ? Array.from(value, withNulls) : (value ?? null));
  for (const [key, value] of Object.entries(await import(file)))
    expect(stored[key], key).toEqual(withNulls(value));
});

test.each(["opencc-js", "pinyin-pro"])(
  "the licence of %s ships with the values that come from it",
  (name) => {
    expect(fs.readFileSync(path.join(PROJECT_ROOT, "dist/THIRD-PARTY-LICENSES.txt"), "utf8")).toContain(
      `=\n${name} `,
    );
  },
);
