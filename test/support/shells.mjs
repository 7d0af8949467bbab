// Presses Tab in real shells. In each, `xun` is a function that records the arguments that it is given.
import fs from "node:fs";
import { run } from "./cli.mjs";

const DEADLINE_MS = 100_000;
const RECORD = `xun() { printf '%s\\t' "$@" >> "$HOME/calls"; echo >> "$HOME/calls"; }`;

/** Types the lines into an interactive shell, on a pseudo-terminal from util-linux's `script`. */
function typeInto(shell, setup) {
  return (lines) => ({
    keys: [...setup, ...lines.map((line) => `${line}\t`), "exit", ""].join("\n"),
    command: ["sh", "-c", `exec script -qec '${shell}' /dev/null < "$HOME/keys"`],
  });
}

const DRIVERS = {
  bash: typeInto("bash --norc -i", [RECORD, "source ~/script"]),
  zsh: typeInto("zsh -fi", [RECORD, "autoload -U compinit; compinit -uD", "source ~/script"]),
  fish: typeInto("fish -i", [
    `function xun; printf '%s\\t' $argv >> ~/calls; echo >> ~/calls; end`,
    "source ~/script",
  ]),
  // Its line editor needs a terminal that answers, so this calls what the editor calls. npm's `xun` is such a script.
  powershell: (lines) => ({
    keys: lines.join("\n"),
    "xun.ps1": 'Add-Content ~/calls (($args -join "`t") + "`t")',
    "driver.ps1": `
      Set-StrictMode -Version Latest
      $env:PATH += ":$HOME"
      Get-Content -Raw ~/script | Invoke-Expression
      foreach ($line in Get-Content ~/keys) {
        $found = try { TabExpansion2 $line $line.Length } catch [ArgumentException] { $null }
        if ($found -and $found.CompletionMatches.Count -eq 1) {
          $line = $line.Substring(0, $found.ReplacementIndex) + $found.CompletionMatches[0].CompletionText
        }
        Invoke-Expression $line
      }`,
    command: ["sh", "-c", 'exec pwsh -NoProfile -File "$HOME/driver.ps1"'],
  }),
};

/** Ends each line with Tab and Enter, and returns the last argument of each, a folder without `./` and `/`. */
export async function completeLines(shell, script, lines, { home, cwd }) {
  const { command, ...files } = DRIVERS[shell](lines);
  for (const [name, text] of Object.entries({ ...files, script })) home.write(name, text);
  const folders = ["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"];
  const env = {
    ...Object.fromEntries(folders.map((name) => [name, home.root])),
    TERM: "xterm",
    LC_ALL: "C.UTF-8",
  };
  const { stdout, stderr } = await run(command[0], command.slice(1), { cwd, env, timeout: DEADLINE_MS });
  if (!fs.existsSync(home.at("calls"))) throw new Error(`${shell} ran no line.\n${stdout}${stderr}`);
  const calls = fs.readFileSync(home.at("calls"), "utf8").split("\t\n").slice(0, -1);
  return calls.map((call) =>
    call
      .split("\t")
      .at(-1)
      .replace(/^\.\/|\/$/g, ""),
  );
}
