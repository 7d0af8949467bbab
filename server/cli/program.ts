// Declares the commands and their flags. What a command needs to run is loaded only when it is chosen.
import { Argument, Command, CommanderError, Option } from "commander";
import { version } from "../../package.json";
import type { Settings } from "../../shared/settings";
import type { Caller, RunCommand } from "../engine/sharing/served-request";
import { DeclinedError, errorMessage } from "../platform/errors";
import { addMigrateCommand, addPushCommand } from "./cluster-commands";
import type { Shell } from "./commands/completions";
import type { IndexFlags } from "./commands/maintain";
import type { SimilarFlags } from "./commands/similar";
import type { StatusFlags } from "./commands/status";
import type { Folder } from "./folders";
import { addOutputOptions } from "./output-flags";
import { EXIT, printableLines, Terminal } from "./output/terminal";
import { addSearchCommand } from "./search-command";
import {
  addIndexDirOption,
  addIndexingOptions,
  addTextOptions,
  resolveIndexDir,
  type SettingFlags,
  toSettings,
} from "./setting-flags";
import type { Invocation } from "./with-session";

const FOLDERS = ["[FOLDER...]", 'default: "."'] as const;
const SHELLS: Shell[] = ["bash", "zsh", "fish", "powershell"];
const PIPED_HELP_WIDTH = 80;

/** The servers that a command can start. */
interface Servers {
  /** What a server runs for another process. */
  runCommand: RunCommand;
  serve(indexDir: string | undefined): Promise<void>;
  mcp(options: { folders: Folder[]; settings: Settings; indexDir?: string }): Promise<void>;
}

/** Returns the exit status. */
export async function runProgram(
  args: string[],
  { streams, cwd, signal, indexes }: Caller,
  servers: Servers,
): Promise<number> {
  const terminal = new Terminal(streams, cwd, signal);
  try {
    await createProgram({ terminal, indexes }, servers).parseAsync(args, { from: "user" });
    return terminal.exitStatus;
  } catch (error) {
    if (error instanceof DeclinedError) throw error;
    // Commander has already printed its own errors, and reports --help and --version as errors too.
    if (!(error instanceof CommanderError)) terminal.printMessage(errorMessage(error));
    return error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.error;
  }
}

export function createProgram(invocation: Invocation, servers: Servers): Command {
  const { terminal } = invocation;
  const program = new Command("xun")
    .description("Ranked full-text search for code and prose, in Chinese, Japanese, Korean and English.")
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => void terminal.streams.writeOutput(Buffer.from(text)),
      writeErr: (text) => terminal.streams.writeMessage(text),
      getOutHelpWidth: () => terminal.traits.stdout.columns ?? PIPED_HELP_WIDTH,
      getErrHelpWidth: () => terminal.traits.stderr.columns ?? PIPED_HELP_WIDTH,
      outputError: (message, write) => write(printableLines(message)),
    });
  addSearchCommand(program, invocation);
  addSimilar(program, invocation);
  addStatus(program, invocation);
  addMaintenance(program, invocation);
  addPushCommand(program, terminal);
  addMigrateCommand(program, terminal);
  addWatch(program, terminal, servers);
  addServe(program, terminal, servers);
  addMcp(program, terminal, servers);
  addCompletions(program, terminal);
  return program;
}

function addSimilar(program: Command, invocation: Invocation): void {
  const command = program
    .command("similar")
    .description("find files like FILE, by its most telling words")
    .argument("<FILE>", "the file to compare with")
    .argument(...FOLDERS)
    .action(async (file: string, folders: string[], flags: SimilarFlags) =>
      (await import("./commands/similar")).similar(file, folders, flags, invocation),
    );
  addOutputOptions(command);
  addIndexingOptions(command);
  addTextOptions(command);
}

function addStatus(program: Command, invocation: Invocation): void {
  const command = program
    .command("status")
    .description("bring the index up to date, then describe it")
    .argument(...FOLDERS)
    .option("--json", "print JSON")
    .addOption(new Option("--skipped", "list the files that were skipped, and why").conflicts("doubtful"))
    .addOption(new Option("--doubtful", "list the files whose encoding is a weak guess").conflicts("why"))
    .addOption(new Option("--why <FILE>", "say whether FILE is indexed, and why").conflicts("skipped"))
    .action(async (folders: string[], flags: StatusFlags) =>
      (await import("./commands/status")).status(folders, flags, invocation),
    );
  addIndexingOptions(command);
}

function addMaintenance(program: Command, invocation: Invocation): void {
  const index = program
    .command("index")
    .description("bring the index up to date")
    .argument(...FOLDERS)
    .option("--rebuild", "read every file again")
    .action(async (folders: string[], flags: IndexFlags) =>
      (await import("./commands/maintain")).index(folders, flags, invocation),
    );
  addIndexingOptions(index);

  const optimize = program
    .command("optimize")
    .description("bring the index up to date, then merge it and drop what was deleted")
    .argument(...FOLDERS)
    .action(async (folders: string[], flags: SettingFlags) =>
      (await import("./commands/maintain")).optimize(folders, flags, invocation),
    );
  addIndexingOptions(optimize);

  const clear = program
    .command("clear")
    .description("remove the stored index")
    .argument(...FOLDERS)
    .action(async (folders: string[], flags: SettingFlags) =>
      (await import("./commands/maintain")).clear(folders, flags, invocation),
    );
  addIndexDirOption(clear);
}

function addWatch(program: Command, terminal: Terminal, servers: Servers): void {
  const command = program
    .command("watch")
    .description("keep the index current and answer other xun commands, until stopped")
    .argument(...FOLDERS)
    .action(async (folders: string[], flags: SettingFlags) =>
      (await import("./commands/watch")).watch(folders, flags, terminal, servers.runCommand),
    );
  addIndexingOptions(command);
}

function addServe(program: Command, terminal: Terminal, servers: Servers): void {
  const command = program
    .command("serve")
    .description("run the language server")
    .option("--stdio", "speak on standard input and output (default)")
    // vscode-languageclient adds this, and vscode-languageserver reads it from process.argv.
    .addOption(new Option("--clientProcessId <PID>").hideHelp())
    .action((flags: SettingFlags) => servers.serve(resolveIndexDir(flags, terminal)));
  addIndexDirOption(command);
}

function addMcp(program: Command, terminal: Terminal, servers: Servers): void {
  const command = program
    .command("mcp")
    .description(
      "let an agent search these folders, by the Model Context Protocol on standard input and output",
    )
    .argument(...FOLDERS)
    .action(async (folders: string[], flags: SettingFlags) =>
      servers.mcp({
        folders: (await import("./folders")).resolveFolders(folders, terminal),
        settings: toSettings(flags),
        indexDir: resolveIndexDir(flags, terminal),
      }),
    );
  addIndexingOptions(command);
  addTextOptions(command);
}

function addCompletions(program: Command, terminal: Terminal): void {
  program
    .command("completions")
    .description("print a script that completes xun's commands in a shell")
    .addArgument(new Argument("<SHELL>", "the shell that will load it").choices(SHELLS))
    .action(async (shell: Shell) => {
      const { writeCompletionScript } = await import("./commands/completions");
      await terminal.print([writeCompletionScript(program, shell)]);
    });
}
