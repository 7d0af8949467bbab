// npm run test:editor [-- [--oldest] [--desktop] [--only SUITE]... [PATTERN]]
//   host    the extension-host suite
//   ui      Playwright on the installed .vsix; a pattern picks tests by title
//   engine  the same against a real OpenSearch. It needs Java, so it runs only when named.
// --oldest takes the oldest VS Code that is supported in place of the newest, and by default makes a short pass.
// --desktop downloads desktop VS Code in place of code-server, and runs the one suite that it can: host.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { RELEASES } from "../../scripts/editor/install-code-server.mjs";
import { prepareProject } from "../../scripts/setup/dependencies.mjs";
import { main } from "../../scripts/setup/programs.mjs";

/** What leans most on the editor's own behaviour. */
const SHORT_PASS = ["host", "ui/palette.test.mjs", "ui/replace.test.mjs", "ui/typing.test.mjs"];

/** The test files of a suite, or the one that is named. */
function listTestFiles(part) {
  const location = path.join(import.meta.dirname, part);
  if (!fs.statSync(location).isDirectory()) return [location];
  const names = fs.readdirSync(location).sort();
  return names.map((name) => path.join(location, name));
}

await main(async () => {
  const { values, positionals } = parseArgs({
    options: {
      only: { type: "string", multiple: true },
      oldest: { type: "boolean" },
      desktop: { type: "boolean" },
    },
    allowPositionals: true,
  });
  const parts = values.only ?? (values.desktop ? ["host"] : values.oldest ? SHORT_PASS : ["host", "ui"]);
  const inBrowser = parts.filter((part) => part !== "host");
  if (values.desktop && inBrowser.length > 0) {
    throw new Error(
      `--desktop runs only the suite host. Without it, code-server runs ${inBrowser.join(", ")}.`,
    );
  }
  prepareProject();
  const { desktopEditor } = await import("./harness/desktop.mjs");
  const { runHostSuite } = await import("./harness/host-suite.mjs");
  const { exitWith } = await import("./harness/mocha.mjs");
  const { runUiFiles } = await import("./harness/ui-suite.mjs");
  // Only the native call spells out Windows' short names, such as RUNNER~1.
  const scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "xun-editor-")));
  process.once("exit", () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

  const release = values.oldest ? RELEASES.oldest : RELEASES.newest;
  const files = inBrowser.flatMap(listTestFiles);
  const tallies = [];
  if (parts.includes("host"))
    tallies.push(await runHostSuite(path.join(scratch, "host"), release, await desktopEditor(values)));
  if (files.length > 0)
    tallies.push(await runUiFiles(path.join(scratch, "ui"), release, files, positionals[0]));
  exitWith(tallies);
});
