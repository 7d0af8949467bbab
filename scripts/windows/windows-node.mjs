import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { run } from "../setup/programs.mjs";
import { installWindowsNode } from "./install.mjs";

const IS_WINDOWS = process.platform === "win32";

/**
 * Debian's Wine has no preloader, so Linux may put a process's heap where Wine needs its shared data, and the process
 * then fails to start. With a fixed address layout it never does. A container may forbid that.
 */
const FIXED_LAYOUT =
  !IS_WINDOWS && spawnSync("setarch", ["-R", "true"]).status === 0 ? ["setarch", "-R"] : [];

/**
 * Runs commands on Windows' Node: natively on Windows, and on Linux under Wine. Each instance has a Wine prefix of
 * its own, so that closing it ends all of its processes and nobody else's. It closes itself when this process ends.
 */
export class WindowsNode {
  /** A temporary folder that lasts until `close`. */
  scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "xun-windows-")));
  #wineEnv = {
    WINEPREFIX: path.join(this.scratch, "wine"),
    WINEARCH: "win64",
    WINEDEBUG: "-all",
    // Wine would offer to download .NET and a browser engine.
    WINEDLLOVERRIDES: "mscoree=;mshtml=;winemenubuilder.exe=",
    // Wine reads file names in the locale's encoding.
    LC_ALL: "C.UTF-8",
  };
  #runs = 0;

  constructor() {
    process.once("exit", () => this.close());
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
      process.once(signal, () => process.exit(128 + os.constants.signals[signal]));
    }
    this.node = installWindowsNode();
    /** The same program under the name of the editor, which is what runs the extension's server. */
    this.editor = path.join(this.scratch, "Code.exe");
    fs.copyFileSync(this.node, this.editor);
    if (!IS_WINDOWS) this.#startWine();
  }

  /** How a program on Windows names one of this machine's paths. */
  toWindowsPath(localPath) {
    const absolute = path.resolve(localPath);
    return IS_WINDOWS ? absolute : `Z:${absolute.replaceAll("/", "\\")}`;
  }

  /** The UNC path of an empty share. Wine takes it for a folder in its prefix; Windows has none to give. */
  makeShare() {
    if (IS_WINDOWS) return undefined;
    fs.mkdirSync(path.join(this.#wineEnv.WINEPREFIX, "dosdevices/unc/nas/共享"), { recursive: true });
    return String.raw`\\nas\共享`;
  }

  /** Unpacks a .vsix, and gives the extension's folder. */
  unpack(vsix) {
    const folder = fs.mkdtempSync(path.join(this.scratch, "扩展 "));
    // Only Windows' own tar reads zip files, and Git's may come first on the PATH.
    if (IS_WINDOWS)
      run(path.join(process.env.SystemRoot, "System32/tar.exe"), ["-xf", vsix], { cwd: folder });
    else run("unzip", ["-q", vsix], { cwd: folder });
    return path.join(folder, "extension");
  }

  /**
   * Resolves with `{ status, stdout, stderr }` however the program ends. Paths in `args` and `env` are Windows'
   * (see `toWindowsPath`), and `cwd` is this machine's. A client of the server has to run in here too: a Unix pipe
   * does not work as a Windows program's standard stream, which is also why the output goes through files.
   */
  async run(args, { program = this.node, cwd, env, timeoutSeconds = 900 } = {}) {
    const id = ++this.#runs;
    const files = ["stdout", "stderr"].map((stream) => path.join(this.scratch, `${id}.${stream}`));
    const descriptors = files.map((file) => fs.openSync(file, "a"));
    const [command, ...rest] = [...(IS_WINDOWS ? [] : [...FIXED_LAYOUT, "wine"]), program, ...args];
    const child = spawn(command, rest, {
      cwd,
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...this.#wineEnv, ...env },
      stdio: ["ignore", ...descriptors],
      timeout: timeoutSeconds * 1000,
    });
    for (const descriptor of descriptors) fs.closeSync(descriptor);
    const [code, signal] = await once(child, "exit");
    const [stdout, stderr] = files.map((file) => fs.readFileSync(file, "utf8"));
    return { status: code ?? signal, stdout, stderr };
  }

  close() {
    if (!fs.existsSync(this.scratch)) return;
    if (fs.existsSync(this.#wineEnv.WINEPREFIX)) {
      for (const flag of ["--kill", "--wait"]) this.#wine("wineserver", flag);
    }
    fs.rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  #startWine() {
    fs.mkdirSync(this.#wineEnv.WINEPREFIX);
    // Wine's services otherwise stop and start again between two commands. Node refuses Wine's default, Windows 7.
    for (const command of ["wineserver --persistent=600", "wine wineboot --init", "wine winecfg -v win10"]) {
      const { status, error } = this.#wine(...command.split(" "));
      if (status !== 0) throw new Error(`${command}: ${error?.message ?? `it ended with status ${status}`}`);
    }
  }

  /** No pipes: Wine's services would inherit them, and hold them open. */
  #wine(...command) {
    const [program, ...args] = [...FIXED_LAYOUT, ...command];
    return spawnSync(program, args, { env: { ...process.env, ...this.#wineEnv }, stdio: "ignore" });
  }
}
