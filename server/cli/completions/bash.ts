// The script for bash. It needs no bash-completion package, and nothing newer than the bash 3.2 of macOS.
import type { FlagModel, ProgramModel, Value } from "./command-model";
import { quoteForSh as quote } from "./quoting";

export function writeBashScript({ flags, commands }: ProgramModel): string {
  const top = {
    name: "",
    flags,
    value: { kind: "choice", choices: commands.map(({ name }) => name) },
  } as const;
  const cases = [top, ...commands].flatMap(({ name, flags: own, value }) => [
    writeCase([`${name} `], value),
    writeCase([`${name} -`], { kind: "choice", choices: own.flatMap(({ names }) => names) }),
    ...own.flatMap((flag) => writeFlagCase(name, flag)),
  ]);
  return `# Completions for xun in bash.

# Sets kind and choices for a command's arguments ("COMMAND "), its flags ("COMMAND -") or a value ("COMMAND FLAG").
_xun_look_up() {
  case $1 in
${cases.join("\n")}
    *) return 1 ;;
  esac
}

_xun() {
  local current=\${COMP_WORDS[COMP_CWORD]} command= flag= after_dashes= kind= word at
  local -a choices=()
  for ((at = 1; at < COMP_CWORD; at++)); do
    word=\${COMP_WORDS[at]}
    if [[ $flag ]]; then
      # bash makes three words of --color=never.
      [[ $word == = ]] || flag=
    elif [[ $after_dashes ]]; then
      continue
    elif [[ $word == -- ]]; then
      after_dashes=1
    elif [[ $word == -?* ]]; then
      _xun_look_up "$command $word" && flag=$word
    elif [[ ! $command ]]; then
      command=$word
    fi
  done
  [[ $flag && $current == = ]] && current=
  [[ ! $flag && ! $after_dashes && $current == -* ]] && flag=-

  COMPREPLY=()
  _xun_look_up "$command $flag" || return 0
  case $kind in
    file | folder)
      [[ $kind == file ]] || kind=directory
      while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -A "$kind" -- "$current")
      ;;
    choice)
      compopt +o filenames 2>/dev/null
      for word in "\${choices[@]}"; do
        [[ $word == "$current"* ]] && printf -v word %q "$word" && COMPREPLY+=("$word")
      done
      ;;
  esac
  return 0
}

complete -o filenames -F _xun xun
`;
}

function writeFlagCase(command: string, { names, value }: FlagModel): string[] {
  const keys = names.map((name) => `${command} ${name}`);
  return value ? [writeCase(keys, value)] : [];
}

function writeCase(keys: string[], value: Value): string {
  const choices = value.kind === "choice" ? ` choices=(${value.choices.map(quote).join(" ")})` : "";
  return `    ${keys.map(quote).join(" | ")}) kind=${value.kind}${choices} ;;`;
}
