// npm start [-- [--browser] FOLDER]: opens VS Code with the extension. That is the user's own `code`, or code-server
// where there is none or --browser asks for it.
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { parseArgs } from "node:util";
import { CodeServer, folderAddress } from "./editor/code-server.mjs";
import { prepareProject } from "./setup/dependencies.mjs";
import { findProgram, main, run } from "./setup/programs.mjs";
import { ROOT, TOOL_CACHE } from "./setup/project.mjs";

/** The browser keeps the editor's state by address, so the same port is used whenever it is free. */
const USUAL_PORT = 8731;

await main(async () => {
  const { values, positionals } = parseArgs({
    options: { browser: { type: "boolean" } },
    allowPositionals: true,
  });
  // npm runs scripts in the project, and says here where it was called from.
  const folder = path.resolve(process.env.INIT_CWD ?? ".", positionals[0] ?? ".");
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${folder} is not a folder.`);
  prepareProject();
  const code = findProgram("code");
  if (!code || values.browser) return serve(folder);
  console.log(`Opening ${folder} in VS Code.`);
  run(code, ["--new-window", `--extensionDevelopmentPath=${ROOT}`, folder]);
});

async function serve(folder) {
  if (process.platform === "win32")
    throw new Error("Install VS Code, with `code` on the PATH, and try again.");
  const { hasJiebaAddon, packExtension } = await import("./packaging/vsix.mjs");
  const home = path.join(TOOL_CACHE, "start");
  const editor = new CodeServer(home);
  editor.install(await packExtension(home, { withJieba: hasJiebaAddon() }));
  const address = await editor.start({ port: (await isFree(USUAL_PORT)) ? USUAL_PORT : 0 });
  console.log(`
Xun Search is running in code-server. Ctrl+C stops it.

  Address:  ${folderAddress(address, folder)}
  Password: ${editor.password}

There, press Ctrl+Alt+F to search.`);
  await editor.ended;
}

async function isFree(port) {
  const probe = net.createServer().listen(port, "127.0.0.1");
  try {
    await once(probe, "listening");
    await once(probe.close(), "close");
    return true;
  } catch {
    return false;
  }
}
