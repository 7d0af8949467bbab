import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { run } from "../setup/programs.mjs";
import { installCodeServer } from "./install-code-server.mjs";

/** A code-server on loopback, with its settings and extensions in `home`, that calls out to nobody. */
export class CodeServer {
  constructor(home, { release, env } = {}) {
    const config = path.join(home, "config.yaml");
    fs.mkdirSync(home, { recursive: true, mode: 0o700 });
    if (!fs.existsSync(config)) {
      fs.writeFileSync(config, `auth: password\npassword: "${randomBytes(12).toString("hex")}"\n`, {
        mode: 0o600,
      });
    }
    this.password = /^password: "?([^"\n]*)/m.exec(fs.readFileSync(config, "utf8"))?.[1];
    this.userData = path.join(home, "data");
    this.extensions = path.join(home, "extensions");
    const { node, entry } = installCodeServer(release);
    this.node = node;
    this.builtInExtensions = path.resolve(entry, "../../../lib/vscode/extensions");
    this.args = [
      entry,
      `--config=${config}`,
      `--user-data-dir=${this.userData}`,
      `--extensions-dir=${this.extensions}`,
    ];
    // Inherited, these would change the password or the address, or hand the request to an editor that is running.
    const unset = [
      "PASSWORD",
      "HASHED_PASSWORD",
      "PORT",
      "CODE_SERVER_HOST",
      "VSCODE_IPC_HOOK_CLI",
      "CODE_SERVER_PARENT_PID",
    ];
    this.env = {
      ...Object.fromEntries(unset.map((name) => [name, undefined])),
      EXTENSIONS_GALLERY: "{}",
      ...env,
    };
  }

  /** In place of whatever was installed: the editor would otherwise keep an earlier build of the same version. */
  install(vsix) {
    fs.rmSync(this.extensions, { recursive: true, force: true });
    run(this.node, [...this.args, "--install-extension", vsix], { quiet: true, env: this.env });
  }

  /** Resolves to the address once it listens. */
  start({ port = 0, flags = [] } = {}) {
    const offline = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    this.process = spawn(this.node, [...this.args, `--bind-addr=127.0.0.1:${port}`, ...offline, ...flags], {
      env: { ...process.env, ...this.env },
      stdio: ["ignore", "pipe", "pipe"],
      // A group of its own, so that its extension hosts can be ended with it.
      detached: true,
    });
    this.ended = once(this.process, "exit");
    process.once("exit", () => this.signal("SIGKILL"));
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
      process.once(signal, () => void this.stop().then(() => process.exit(130)));
    let output = "";
    return new Promise((resolve, reject) => {
      for (const stream of [this.process.stdout, this.process.stderr]) {
        stream.on("data", (chunk) => {
          output = (output + chunk).slice(-10_000);
          const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
          if (address) resolve(address);
        });
      }
      void this.ended.then(() => reject(new Error(`code-server ended:\n${output}`)));
    });
  }

  async stop() {
    this.signal("SIGTERM");
    await this.ended;
    this.signal("SIGKILL");
    this.process = undefined;
  }

  signal(name) {
    try {
      if (this.process) process.kill(-this.process.pid, name);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }
}

/** The page that opens `folder`. */
export function folderAddress(address, folder) {
  return `${address}/?folder=${encodeURIComponent(folder)}`;
}
