// XUN_SHELLS names the shells to try, out of bash, zsh, fish and powershell. Each must be installed.
import fs from "node:fs";
import { Option } from "commander";
import { expect, test } from "vitest";
import { writeCompletionScript } from "../../server/cli/commands/completions";
import { createProgram } from "../../server/cli/program";
import { runXun } from "../support/cli.mjs";
import { linuxTest, tempFolder } from "../support/fixtures.mjs";
import { completeLines } from "../support/shells.mjs";

const SHELLS = (process.env.XUN_SHELLS ?? "bash").split(",");
const ODD_TEXT = `it's ’ "$HOME" $(touch ran) \`touch ran\` [a]: \\ b`;
const ODD_FILE = `odd ${ODD_TEXT.replace(/[\\:]/g, "")}`;

/** What is typed before Tab, and the last argument after it. */
const CASES = [
  ["xun sea", "search"],
  ["xun --vers", "--version"],
  ["xun help opt", "optimize"],
  ["xun completions pow", "powershell"],
  ["xun search --vimg", "--vimgrep"],
  ["xun search --no-rel", "--no-related"],
  ["xun index --vimg", "--vimg"],
  ["xun serve --client", "--client"],
  ["xun search --color nev", "never"],
  ["xun search --color=nev", "--color=never"],
  ["xun search --sort=-si", "--sort=-size"],
  ["xun search -t typesc", "typescript"],
  ["xun search -n -T kotl", "kotlin"],
  ["xun search --limit not", "not"],
  ["xun search --color never --json --vimg", "--vimgrep"],
  ["xun search -- a --vimg", "--vimg"],
  ["xun search --index-dir no", "notebooks"],
  ["xun search def:Cart notebooks/a", "notebooks/a.txt"],
  ["xun index no", "notebooks"],
  ["xun index 文", "文 档"],
  ["xun similar '文 档/a", "文 档/a.txt"],
  ["xun status --why notes", "notes.txt"],
  ["xun similar odd", ODD_FILE],
  ["xun adde", "added"],
  ["xun added --odd-f", "--odd-flag"],
  ["xun added -o it", ODD_TEXT],
  ["xun added -O notes", "notes.txt"],
];

linuxTest.for(SHELLS)("%s completes commands, flags, values and paths, and runs no text", async (shell) => {
  const program = createProgram({});
  program
    .command("added")
    .description(ODD_TEXT)
    .addOption(new Option("-o, --odd-flag <VALUE>", ODD_TEXT).choices([ODD_TEXT, "other"]))
    .option("-O, --odd-path <FILE>", ODD_TEXT);
  const disk = tempFolder({ "notes.txt": "", "notebooks/a.txt": "", "文 档/a.txt": "", [ODD_FILE]: "" });
  const lines = CASES.map(([line]) => line);
  const script = writeCompletionScript(program, shell);
  const completed = await completeLines(shell, script, lines, { home: tempFolder(), cwd: disk.root });
  expect(completed.map((word, at) => [lines[at], word])).toEqual(CASES);
  expect(fs.existsSync(disk.at("ran"))).toBe(false);
});

test("the command prints a shell's script, and names the shells that it knows", async () => {
  const [known, unknown] = await Promise.all(["fish", "csh"].map((shell) => runXun(["completions", shell])));
  expect(known).toEqual({ status: 0, stdout: writeCompletionScript(createProgram({}), "fish"), stderr: "" });
  expect(unknown).toMatchObject({ status: 2, stdout: "" });
  expect(unknown.stderr).toContain("bash, zsh, fish, powershell");
});
