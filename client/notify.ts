import { commands, l10n, window } from "vscode";
import { defuseLinks } from "./plain-text";

/** A button's label, and the command that it runs. */
type Remedy = [label: string, command: string, ...args: unknown[]];

/** A failure that the user can do something about. */
export class Refusal extends Error {
  readonly remedies: Remedy[];

  constructor(message: string, ...remedies: Remedy[]) {
    super(message);
    this.remedies = remedies;
  }
}

export function inform(message: string, ...remedies: Remedy[]): void {
  void offer(window.showInformationMessage, message, remedies);
}

export function warn(message: string, ...remedies: Remedy[]): void {
  void offer(window.showWarningMessage, message, remedies);
}

export function reportFailure(error: unknown): void {
  if (error instanceof Refusal) warn(error.message, ...error.remedies);
  else void offer(window.showErrorMessage, messageOf(error), [[l10n.t("Show Log"), "xun.showLog"]]);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

async function offer(
  show: (message: string, ...labels: string[]) => Thenable<string | undefined>,
  message: string,
  remedies: Remedy[],
): Promise<void> {
  const chosen = await show(defuseLinks(message), ...remedies.map(([label]) => label));
  const remedy = remedies.find(([label]) => label === chosen);
  if (remedy) await commands.executeCommand(remedy[1], ...remedy.slice(2));
}
