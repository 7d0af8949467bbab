import { commands, type Disposable } from "vscode";
import { registerCommands, setContext } from "./commands";
import { showError } from "./notifications";

/** A character, or "Backspace", "Enter" or "Escape". */
type KeyReceiver = (key: string) => void;

const CLAIM_TIMEOUT_MS = 3000;

/**
 * Keeps the keys that are typed while the place they are meant for does not have the focus yet. They would otherwise
 * be lost, or change a file. package.json binds each typing key to `xun.typeAhead` while no quick pick is open and one
 * of two contexts is set. This process sets `xun.claimsKeys`. The editor sets `xun.holdsKeys` itself, at a shortcut and
 * at each held key, so that holding starts and goes on while this process is busy.
 */
export class TypeAhead implements Disposable {
  private readonly command = registerCommands({
    "xun.typeAhead": (held?: { key: string }) => held && this.onKey(held.key),
  });
  /** Keys can overtake the command that says where they belong. */
  private readonly unclaimedKeys: string[] = [];
  private readonly keysToType: string[] = [];
  private typing = Promise.resolve();
  private receiver?: KeyReceiver;
  private keyCount = 0;

  constructor() {
    // The editor's first call of a command waits for a round trip, and a key must not fall behind like that.
    void commands.executeCommand("runCommands", { commands: ["xun.typeAhead"] });
  }

  /** Holds keys for `receiver` until `work` is done and no key is on its way, or another takes over. */
  async hold(receiver: KeyReceiver, work: () => unknown): Promise<void> {
    this.receiver = receiver;
    setContext("xun.claimsKeys", true);
    try {
      const working = work();
      for (const key of this.unclaimedKeys.splice(0)) receiver(key);
      await working;
    } finally {
      await this.release(receiver);
    }
  }

  /** Types a held key into the editor that has the focus. Without one, nothing happens. */
  typeInEditor(key: string): void {
    if (key === "Escape" || this.keysToType.push(key) > 1) return;
    this.typing = this.typing
      .then(async () => {
        await commands.executeCommand("runCommands", {
          commands: this.keysToType.splice(0).map(toTypingCommand),
        });
      })
      .catch(showError);
  }

  dispose(): void {
    this.command.dispose();
  }

  /**
   * A key that goes straight to the editor would overtake those that are still on their way through this process. So
   * the contexts are cleared one after the other: a key between the two sets the first again, and holding goes on.
   * The editor answers in order, so each reply comes after every key that it has held until then.
   */
  private async release(receiver: KeyReceiver): Promise<void> {
    while (this.receiver === receiver) {
      const { keyCount } = this;
      setContext("xun.claimsKeys", true);
      await commands.executeCommand("setContext", "xun.holdsKeys", false);
      await this.typing;
      if (this.receiver === receiver) await commands.executeCommand("setContext", "xun.claimsKeys", false);
      if (this.receiver === receiver && this.keyCount === keyCount) this.receiver = undefined;
    }
  }

  private onKey(key: string): void {
    this.keyCount++;
    if (this.receiver) this.receiver(key);
    else if (this.unclaimedKeys.push(key) === 1) setTimeout(() => this.dropUnclaimedKeys(), CLAIM_TIMEOUT_MS);
  }

  /** No command is coming if a context was left set by an extension host that has since ended. */
  private dropUnclaimedKeys(): void {
    if (this.unclaimedKeys.splice(0).length === 0) return;
    setContext("xun.holdsKeys", false);
    setContext("xun.claimsKeys", false);
  }
}

function toTypingCommand(key: string): { command: string; args: object } {
  return key === "Backspace"
    ? { command: "replacePreviousChar", args: { text: "", replaceCharCnt: 1 } }
    : { command: "type", args: { text: key === "Enter" ? "\n" : key } };
}
