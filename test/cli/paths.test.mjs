// Paths in arguments that no shell has expanded, as under cmd.exe.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { alike } from "../support/cases/builders.mjs";
import { runXun } from "../support/cli.mjs";
import { tempFolder } from "../support/fixtures.mjs";

function inHome() {
  const home = tempFolder({
    ...alike(["shop/src/lib/a.c", "shop/src/b.c", "shop/c.bak"], "needle"),
    ".config/git/ignore": "*.bak",
  });
  const cwd = tempFolder().root;
  const env = { HOME: home.root, USERPROFILE: home.root, XDG_CONFIG_HOME: "", GIT_CONFIG_GLOBAL: undefined };
  const xun = (command, ...args) => runXun([command, "--index-dir=~/idx", ...args], { cwd, env });
  const listed = async (...flags) => {
    const { stdout } = await xun("search", "-l", ...flags, "needle", "~/shop");
    return stdout
      .split("\n")
      .filter(Boolean)
      .map((file) => path.basename(file))
      .sort();
  };
  return { home, cwd, xun, listed };
}

test("~ is the home folder in every argument that is a path", async () => {
  const { home, cwd, xun } = inHome();
  expect((await xun("search", "-l", "-g", "b.c", "needle", "~/shop")).stdout).toBe(
    `${home.at("shop/src/b.c")}\n`,
  );
  expect(fs.readdirSync(home.at("idx"))).toHaveLength(1);
  expect((await xun("status", "--why", "~/shop/c.bak", "~\\shop")).stdout).toContain(": indexed.");
  expect((await xun("similar", "~/shop/c.bak", "~/shop/src")).stderr).toContain("Telling words");
  expect((await xun("clear", "~/shop")).stdout).toBe(`Removed the index of ${home.at("shop")}\n`);
  expect(fs.readdirSync(cwd)).toEqual([]);
});

test("-g and --exclude take backslashes and paths on disk", async () => {
  const { home, listed } = inHome();
  expect(await listed("-g", "src\\lib")).toEqual(["a.c"]);
  expect(await listed("-g", `!${home.at("shop/src")}`)).toEqual(["c.bak"]);
  expect(await listed("--exclude", "~/shop/src/lib")).toEqual(["b.c", "c.bak"]);
});

test.each(["-g", "--exclude"])("%s says when its glob is outside the folder", async (flag) => {
  const { stderr } = await inHome().xun("search", flag, "~/other", "needle", "~/shop");
  expect(stderr).toContain("~/other is outside the folders that are searched");
});

test("--ignore-global leaves out what git's global ignore file names", async () => {
  expect(await inHome().listed("--ignore-global")).toEqual(["a.c", "b.c"]);
});
