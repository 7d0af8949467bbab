// Git's global ignore file, and the settings that name it.
import { expect, test } from "vitest";
import { alike } from "../support/cases/builders.mjs";
import { eventually } from "../support/eventually.mjs";
import { serveFiles, tempFolder } from "../support/fixtures.mjs";

const FILES = alike(["a.bak", "b.tmp", "c.txt"], "needle");
const IN_REPOSITORY = { ...FILES, ".git/HEAD": "" };

async function serveWithHome(files, homeFiles, settings = { useGlobalIgnoreFiles: true }) {
  const home = tempFolder(homeFiles);
  const env = {
    HOME: home.root,
    XDG_CONFIG_HOME: "",
    GIT_CONFIG_GLOBAL: undefined,
    GIT_CONFIG_NOSYSTEM: "1",
    // No git to run.
    PATH: "",
  };
  const { server } = await serveFiles(files, { settings, env });
  const finds = (...paths) =>
    eventually(async () => expect(await server.exactPaths("needle")).toEqual(paths));
  return { home, server, finds };
}

test.each([
  ["the default file", IN_REPOSITORY, { ".config/git/ignore": "*.bak" }],
  ["the default file, outside a repository", FILES, { ".config/git/ignore": "*.bak" }],
  [
    "core.excludesFile, in place of the default",
    IN_REPOSITORY,
    {
      ".gitconfig": '[Core]\r\n\texcludesFile = "~/我的 规则" ; mine\r\n',
      "我的 规则": "*.bak",
      ".config/git/ignore": "*.tmp",
    },
  ],
  [
    "an included file's setting",
    IN_REPOSITORY,
    {
      ".gitconfig": '[include]\npath = more\n[includeIf "gitdir:/nowhere/"]\npath = other',
      more: "[core]\nexcludesfile = ~/rules",
      other: "[core]\nexcludesfile = ~/other",
      rules: "*.bak",
    },
  ],
  [
    "the repository's setting over the user's",
    { ...FILES, ".git/config": "[core]\nexcludesfile = ~/own" },
    { ".gitconfig": "[core]\nexcludesfile = ~/rules", rules: "*.tmp", own: "*.bak" },
  ],
  [
    "a .gitignore over the global file",
    { ...IN_REPOSITORY, ".gitignore": "!*.tmp" },
    { ".config/git/ignore": "*.bak\n*.tmp" },
  ],
])("reads %s", async (_, files, homeFiles) => {
  const { finds } = await serveWithHome(files, homeFiles);
  await finds("b.tmp", "c.txt");
});

test("is read only when asked for, and not without the other ignore files", async () => {
  const { server, finds } = await serveWithHome(IN_REPOSITORY, { ".config/git/ignore": "*.bak" }, {});
  await finds("a.bak", "b.tmp", "c.txt");
  server.configure({ useGlobalIgnoreFiles: true });
  await finds("b.tmp", "c.txt");
  server.configure({ useGlobalIgnoreFiles: true, useIgnoreFiles: false });
  await finds("a.bak", "b.tmp", "c.txt");
});

test("is followed as it appears, changes and is replaced by another", async () => {
  const { home, finds } = await serveWithHome(IN_REPOSITORY, { rules: "*.txt" });
  home.write(".config/git/ignore", "*.bak");
  await finds("b.tmp", "c.txt");
  home.write(".config/git/ignore", "*.tmp");
  await finds("a.bak", "c.txt");
  home.write(".gitconfig", "[core]\nexcludesfile = ~/rules");
  await finds("a.bak", "b.tmp");
});
