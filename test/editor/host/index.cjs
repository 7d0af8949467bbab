// The editor calls `run` in its extension host. The outcome goes to a file, since its console is not ours.
const fs = require("node:fs");
const path = require("node:path");
const Mocha = require("mocha");
const vscode = require("vscode");

exports.run = async () => {
  const lines = [];
  function reporter(runner) {
    runner.on("pass", (test) => lines.push(`  ✔ ${test.fullTitle()}`));
    runner.on("fail", (test, error) => lines.push(`  ✘ ${test.fullTitle()}\n${error.stack}`));
  }
  const mocha = new Mocha({ reporter, timeout: 90_000 });
  for (const file of fs.readdirSync(__dirname).sort()) {
    if (file.endsWith(".test.cjs")) mocha.addFile(path.join(__dirname, file));
  }
  const { stats, total } = await new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner));
  });
  const report = path.join(vscode.workspace.workspaceFolders[0].uri.fsPath, "../report.json");
  fs.writeFileSync(report, JSON.stringify({ lines, total, passes: stats.passes, failures: stats.failures }));
};
