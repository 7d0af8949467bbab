import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { listFiles, PackageManager } from "@vscode/vsce";
import { expect, test } from "vitest";
import { MANIFEST, PROJECT_ROOT } from "../../support/binary.mjs";
import { tempFolder } from "../../support/fixtures.mjs";

const CATALOGUE = "dist/messages.zh-cn.json";

test("the extension holds the server's translations", async () => {
  expect(await listFiles({ cwd: PROJECT_ROOT, packageManager: PackageManager.None })).toContain(CATALOGUE);
});

test("the npm package holds the server's translations", () => {
  // A copy without scripts, since npm would build the project again under the other tests.
  const copy = tempFolder({ "package.json": JSON.stringify({ ...MANIFEST, scripts: undefined }) });
  for (const name of [".npmignore", CATALOGUE]) fs.cpSync(path.join(PROJECT_ROOT, name), copy.at(name));
  const [{ files }] = JSON.parse(execSync("npm pack --dry-run --json", { cwd: copy.root, encoding: "utf8" }));
  expect(files.map((file) => file.path)).toContain(CATALOGUE);
});
