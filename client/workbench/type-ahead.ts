import { commands, type Disposable } from "vscode";
import { registerCommands, setContext } from "./commands";
import { showError } from "./notifications";

/** `key` is a character, "Backspace", "Enter" or "Escape". */
type KeyReceiver = (key: string) => void;

const CLAIM_TIMEOUT_MS = 3000;

/**
 * Holds keys that are typed before the input they are meant for has the focus, and delivers them in order.
 * Otherwise they would be lost, or typed into a file.
 *
 * package.json binds every typing key to `xun.typeAhead` while no quick pick is open and either of two context keys
 * is set. The extension sets `xun.claimsKeys`. The keybindings set `xun.holdsKeys`, on a search shortcut and on
 * each held key, so that holding starts and continues even while the extension host is busy.
 */
export class TypeAhead implements Disposable {
  private readonly command = registerCommands({
    "xun.typeAhead": (held?: { key: string }) => held && this.onKey(held.key),
  });
  /** Keys that arrived before the shortcut's command called `hold`. */
  private readonly unclaimedKeys: string[] = [];
  private readonly keysToType: string[] = [];
  private typing = Promise.resolve();
  private receiver?: KeyReceiver;
  private keyCount = 0;

  constructor() {
    // Warm-up: VS Code's first call of a command takes an extra round trip, which would let later keys overtake the
    // first.
    void commands.executeCommand("runCommands", { commands: ["xun.typeAhead"] });
  }

  /** Sends held keys to `receiver` until `work` is done and no key is in flight, or until another `hold` takes over. */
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

  /** Types a held key into the focused editor. Does nothing if no editor has the focus. */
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
   * Stops holding without reordering keys: one that went straight to the editor would overtake those still passing
   * through the extension host. The two context keys are therefore cleared one at a time. A key typed in between
   * sets `xun.holdsKeys` again, and the loop repeats. VS Code replies in order, so each reply arrives after every
   * key held up to that point.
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

  /**
   * Gives the keyboard back when nothing claims the keys, as when an earlier extension host exited and left a
   * context key set.
   */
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
