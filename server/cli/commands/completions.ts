import type { Command } from "commander";
import { writeBashScript } from "../completions/bash";
import { describeProgram, type ProgramModel } from "../completions/command-model";
import { writeFishScript } from "../completions/fish";
import { writePowerShellScript } from "../completions/powershell";
import { writeZshScript } from "../completions/zsh";
import { listFileTypes } from "../file-types";

const WRITERS = {
  bash: writeBashScript,
  zsh: writeZshScript,
  fish: writeFishScript,
  powershell: writePowerShellScript,
} satisfies Record<string, (model: ProgramModel) => string>;

export type Shell = keyof typeof WRITERS;

/** The script holds all that it offers, so that pressing Tab starts no process. */
export function writeCompletionScript(program: Command, shell: Shell): string {
  return WRITERS[shell](describeProgram(program, { TYPE: listFileTypes() }));
}
