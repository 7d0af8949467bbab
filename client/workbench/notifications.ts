import { commands, l10n, window } from "vscode";
import { escapeLinks } from "./escape";

/** A notification button: its label, and the command or function that it runs. */
export type NotificationAction = [label: string, run: string | (() => Promise<void>), ...args: unknown[]];

/** An expected failure that the user can fix. Shown as a warning, with `actions` as its buttons. */
export class UserError extends Error {
  readonly actions: NotificationAction[];

  constructor(message: string, ...actions: NotificationAction[]) {
    super(message);
    this.actions = actions;
  }
}

export function showInfo(message: string, ...actions: NotificationAction[]): void {
  void showNotification(window.showInformationMessage, message, actions);
}

export function showWarning(message: string, ...actions: NotificationAction[]): void {
  void showNotification(window.showWarningMessage, message, actions);
}

/** Shows a UserError as a warning with its actions, and anything else as an error with a Show Log button. */
export function showError(error: unknown): void {
  if (error instanceof UserError) showWarning(error.message, ...error.actions);
  else
    void showNotification(window.showErrorMessage, errorMessage(error), [
      [l10n.t("Show Log"), "xun.showLog"],
    ]);
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

async function showNotification(
  show: (message: string, ...labels: string[]) => Thenable<string | undefined>,
  message: string,
  actions: NotificationAction[],
): Promise<void> {
  const chosen = await show(escapeLinks(message), ...actions.map(([label]) => label));
  const action = actions.find(([label]) => label === chosen);
  if (!action) return;
  const [, run, ...args] = action;
  await (typeof run === "string" ? commands.executeCommand(run, ...args) : run().catch(showError));
}
