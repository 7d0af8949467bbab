import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../../support/binary.mjs";
import { copyOfProject } from "../../support/project-copy.mjs";

const node = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });

test("the manifest and the manual agree with the settings' declarations", () => {
  expect(node(PROJECT_ROOT, "scripts/generate.mjs", "--check")).toMatchObject({ status: 0, stderr: "" });
});

test("a new setting takes its declaration, its translation and the code that uses it, and nothing more", () => {
  const project = copyOfProject(["docs", "media", "package.nls.json", ".prettierrc.json"]);
  const run = (...args) => node(project.root, ...args);
  const insertAfter = (name, anchor, text) => {
    expect(project.read(name)).toContain(anchor);
    project.save(name, project.read(name).replace(anchor, anchor + text));
  };
  insertAfter(
    "shared/setting-declarations.ts",
    "export const SETTINGS = {",
    `tabWidth: { type: "integer", default: 4, min: 1, max: 8, scope: "window", section: "results",
      flag: ["--tab-width <N>", "columns to a tab"] },`,
  );
  expect(run("scripts/generate.mjs").stderr).toBe('package.nls.json has no "setting.tabWidth".\n');
  insertAfter("package.nls.json", "{", '"setting.tabWidth": "Columns to a tab.",');
  insertAfter(
    "server/engine/command-session.ts",
    "const { settings, indexDir, log } = options;",
    "console.error(settings.tabWidth);",
  );

  expect(run("scripts/generate.mjs", "--check").stderr).toMatch(
    /^Out of date: package.json, docs.settings.md, docs.command-line.md/,
  );
  expect(run("scripts/generate.mjs").status).toBe(0);
  const { configuration } = JSON.parse(project.read("package.json")).contributes;
  expect(configuration.find(({ id }) => id === "xun.results").properties["xun.tabWidth"]).toMatchObject({
    scope: "window",
    type: "integer",
    default: 4,
    minimum: 1,
    maximum: 8,
  });
  expect(project.read("docs/settings.md")).toMatch(/^\| `xun.tabWidth` +\| `4` +\| Columns to a tab. +\|$/m);
  expect(project.read("docs/command-line.md")).toMatch(
    /^\| `--tab-width N` +\| `tabWidth` +\| `search`, `similar` +\|$/m,
  );

  expect(run("scripts/build.mjs").status).toBe(0);
  const search = (...flags) =>
    run("dist/xun.js", "search", "-c", "--index-dir", "index", ...flags, "tabWidth", "docs");
  expect(search("--help").stdout).toMatch(/--tab-width <N> +columns to a tab \(default: 4\)/);
  expect([search().stderr, search("--tab-width", "2").stderr]).toEqual(["4\n", "2\n"]);
  expect(search("--tab-width", "9")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/from 1 to the limit of 8/),
  });
});
