// The script for fish.
import type { FlagModel, ProgramModel, Value } from "./command-model";
import { quoteForFish as quote } from "./quoting";

const PRELUDE = `# Completions for xun in fish.

# Whether the command that has been typed is the given one, or with no argument, whether none has been.
function __xun_command_is
    set -l words (commandline -opc)
    test "$words[2]" = "$argv[1]"
end

complete -c xun -e
complete -c xun -f
`;

export function writeFishScript({ flags, commands }: ProgramModel): string {
  const lines = [
    ...flags.map((flag) => writeLine("", writeFlag(flag))),
    ...commands.flatMap(({ name, description, flags: own, value }) => [
      writeLine("", ["-a", quote(name), "-d", description]),
      ...(value.kind === "text" ? [] : [writeLine(name, writeValue(value))]),
      ...own.map((flag) => writeLine(name, writeFlag(flag))),
    ]),
  ];
  return PRELUDE + lines.join("");
}

function writeLine(command: string, words: string[]): string {
  const condition = `__xun_command_is ${quote(command)}`;
  return `complete -c xun ${["-n", condition, ...words].map(quote).join(" ")}\n`;
}

function writeFlag({ names, description, value }: FlagModel): string[] {
  return [
    ...names.flatMap((name) => (name.startsWith("--") ? ["-l", name.slice(2)] : ["-s", name.slice(1)])),
    ...(value ? ["-r", ...writeValue(value)] : []),
    "-d",
    description,
  ];
}

/** fish evaluates what follows -a, so a choice is quoted once more. */
function writeValue(value: Value): string[] {
  switch (value.kind) {
    case "text":
      return ["-f"];
    case "file":
      return ["-F"];
    case "folder":
      return ["-f", "-a", "(__fish_complete_directories)"];
    case "choice":
      return ["-f", "-a", value.choices.map(quote).join(" ")];
  }
}
