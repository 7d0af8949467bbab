import { commands, type Disposable } from "vscode";
import { registerCommands, setContext } from "./workbench";

/** A character, or "Backspace", "Enter" or "Escape". */
type Receiver = (key: string) => void;

const CLAIM_MILLISECONDS = 3000;

/**
 * Keeps the keys that are typed while the place they are meant for does not have the focus yet. They would otherwise
 * be lost, or change a file. While the context `xun.holdsKeys` is set and no quick pick is open, package.json binds
 * each typing key to `xun.typeAhead`. The shortcuts set that context themselves, so it works while this process is busy.
 */
export class TypeAhead implements Disposable {
  private readonly command = registerCommands({
    "xun.typeAhead": (held?: { key: string }) => held && this.take(held.key),
  });
  /** Keys can overtake the command that says where they belong. */
  private readonly unclaimed: string[] = [];
  private receiver?: Receiver;

  constructor() {
    // The editor's first call of a command waits for a round trip, and a key must not fall behind like that.
    void commands.executeCommand("runCommands", { commands: ["xun.typeAhead"] });
  }

  /** Holds keys for `receiver` until `work` is done, or another takes over. */
  async hold(receiver: Receiver, work: () => unknown): Promise<void> {
    this.receiver = receiver;
    setContext("xun.holdsKeys", true);
    try {
      const working = work();
      for (const key of this.unclaimed.splice(0)) receiver(key);
      await working;
    } finally {
      // The editor answers in order, so its reply comes after every key that it has held.
      if (this.receiver === receiver) await commands.executeCommand("setContext", "xun.holdsKeys", false);
      if (this.receiver === receiver) this.receiver = undefined;
    }
  }

  dispose(): void {
    this.command.dispose();
  }

  private take(key: string): void {
    if (this.receiver) this.receiver(key);
    else if (this.unclaimed.push(key) === 1) setTimeout(() => this.giveUp(), CLAIM_MILLISECONDS);
  }

  /** No command is coming if the context was left set by an extension host that has since ended. */
  private giveUp(): void {
    if (this.unclaimed.splice(0).length > 0) setContext("xun.holdsKeys", false);
  }
}

/** Types a held key into the editor that has the focus. Without one, these commands do nothing. */
export function typeInEditor(key: string): void {
  if (key === "Backspace")
    void commands.executeCommand("replacePreviousChar", { text: "", replaceCharCnt: 1 });
  else if (key !== "Escape") void commands.executeCommand("type", { text: key === "Enter" ? "\n" : key });
}
