// The script for zsh. It works both as the file `_xun` in a folder of $fpath, and when it is sourced.
import type { CommandModel, FlagModel, ProgramModel, Value } from "./command-model";
import { quoteForSh as quote } from "./quoting";

export function writeZshScript({ flags, commands }: ProgramModel): string {
  const described = commands.map(({ name, description }) => quote(`${name}:${escape(description)}`));
  return `#compdef xun

_xun() {
  local curcontext=$curcontext state state_descr line
  local -A opt_args
  local -a described=(
    ${described.join("\n    ")}
  )
  _arguments -C ${flags.flatMap(writeFlagSpecs).join(" ")} '1: :->command' '*:: :->arguments' && return
  [[ $state == command ]] && { _describe command described; return }
  case $words[1] in
${commands.map(writeCase).join("\n")}
  esac
}

if [[ $funcstack[1] == _xun ]]; then
  _xun "$@"
else
  compdef _xun xun
fi
`;
}

function writeCase({ name, flags, value }: CommandModel): string {
  // While it shows a message for an argument, zsh inserts no flag.
  const rest = value.kind === "text" ? [] : [quote(`*:${writeAction(value)}`)];
  const specs = [...flags.flatMap(writeFlagSpecs), ...rest];
  return `    ${quote(name)})\n      _arguments -s -S : \\\n        ${specs.join(" \\\n        ")}\n      ;;`;
}

/** The star lets a flag be given again. After a name, + and = let its value follow in the same word. */
function writeFlagSpecs({ names, description, value }: FlagModel): string[] {
  return names.map((name) => {
    const joiner = name.startsWith("--") ? "=" : "+";
    const help = `[${escape(description)}]`;
    return quote(value ? `*${name}${joiner}${help}:${writeAction(value)}` : `*${name}${help}`);
  });
}

/** With the message before it. */
function writeAction(value: Value): string {
  switch (value.kind) {
    case "text":
      return "value: ";
    case "file":
      return "file:_files";
    case "folder":
      return "folder:_files -/";
    case "choice":
      // zsh evaluates this list.
      return `value:(${value.choices.map(quote).join(" ").replaceAll(":", "\\:")})`;
  }
}

function escape(description: string): string {
  return description.replace(/[\\[\]:]/g, "\\$&");
}
