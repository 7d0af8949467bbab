import { commands, Disposable } from "vscode";
import { showError } from "./notifications";

/** Command handlers by command id. */
export type Commands = Record<`xun.${string}`, (...args: never[]) => unknown>;

/** Registers the handlers. An error that one throws is shown as a notification. */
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

/** Sets a context key for the `when` clauses in package.json. */
export function setContext(key: `xun.${string}`, value: string | boolean): void {
  void commands.executeCommand("setContext", key, value);
}
