import { commands, Disposable } from "vscode";
import { showError } from "./notifications";

export type Commands = Record<`xun.${string}`, (...args: never[]) => unknown>;

/** A command that fails tells the user why, with the remedy if there is one. */
export function registerCommands(table: Commands): Disposable {
  return Disposable.from(
    ...Object.entries(table).map(([id, run]) =>
      commands.registerCommand(id, async (...args: never[]) => {
        try {
          await run(...args);
        } catch (error) {
          showError(error);
        }
      }),
    ),
  );
}

/** Sets a key that the `when` clauses of package.json read. */
export function setContext(key: `xun.${string}`, value: string | boolean): void {
  void commands.executeCommand("setContext", key, value);
}
