// What a shell needs to know of the commands, read from their declarations. The name of a value says what completes it.
import type { Argument, Command, Help, Option } from "commander";

/** A path to a file leads through folders, so "file" offers those too. */
export type Value = { kind: "text" | "file" | "folder" } | { kind: "choice"; choices: readonly string[] };

export interface FlagModel {
  /** With their dashes. */
  names: string[];
  description: string;
  /** Undefined for a flag that takes none. */
  value?: Value;
}

export interface CommandModel {
  name: string;
  description: string;
  flags: FlagModel[];
  /** For any of its arguments. */
  value: Value;
}

export interface ProgramModel {
  flags: FlagModel[];
  commands: CommandModel[];
}

const TEXT: Value = { kind: "text" };
const FILE: Value = { kind: "file" };
const FOLDER: Value = { kind: "folder" };

/** `choicesByName` is for values that take more than their choices, and so do not declare them. */
export function describeProgram(program: Command, choicesByName: Record<string, string[]>): ProgramModel {
  const help = program.createHelp();
  const commands = help.visibleCommands(program);
  const values = new Map<string, Value>([
    ["FILE", FILE],
    ["PATH", FILE],
    ["DIR", FOLDER],
    ["FOLDER", FOLDER],
    // The argument of commander's own `help`.
    ["command", { kind: "choice", choices: commands.map((command) => command.name()) }],
    ...Object.entries(choicesByName).map(([name, choices]) => [name, { kind: "choice", choices }] as const),
  ]);
  return {
    flags: describeFlags(program, help, values),
    commands: commands.map((command) => ({
      name: command.name(),
      description: command.description(),
      flags: describeFlags(command, help, values),
      value: describeArguments(command.registeredArguments, values),
    })),
  };
}

function describeFlags(command: Command, help: Help, values: Map<string, Value>): FlagModel[] {
  return help.visibleOptions(command).map((option) => ({
    names: [option.short, option.long].filter((name) => name !== undefined),
    description: option.description,
    value: option.required
      ? describeValue(option, /<(.*)>/.exec(option.flags)?.[1] ?? "", values)
      : undefined,
  }));
}

/** One value for all, since flags can change which argument is which, as `-e` does. */
function describeArguments(declared: readonly Argument[], values: Map<string, Value>): Value {
  const all = declared.map((argument) => describeValue(argument, argument.name(), values));
  return all.includes(FILE) ? FILE : (all.find((value) => value !== TEXT) ?? TEXT);
}

function describeValue({ argChoices }: Option | Argument, name: string, values: Map<string, Value>): Value {
  return argChoices ? { kind: "choice", choices: argChoices } : (values.get(name) ?? TEXT);
}
