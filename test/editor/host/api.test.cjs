const assert = require("node:assert/strict");
const { before, describe, it } = require("mocha");
const vscode = require("vscode");
const { becomes } = require("../harness/eventually.cjs");
const { extension, found, search, write } = require("./workspace.cjs");

describe("The extension", () => {
  before(async () => {
    write({
      "防火墙.md": "# 防火墙\n\n配置防火墙规则。\n",
      "other.txt": "这里顺便提到防火墙，以及别的许多东西。\n",
    });
    await becomes(() => found("火墙"), ["first/other.txt", "first/防火墙.md"]);
  });

  it("registers exactly the commands that it declares", async () => {
    const ofViews = /^xun\.(query|results)\./;
    const registered = (await vscode.commands.getCommands()).filter(
      (id) => id.startsWith("xun.") && !ofViews.test(id),
    );
    const declared = extension.packageJSON.contributes.commands.map(({ command }) => command);
    assert.deepEqual(registered.sort(), declared.sort());
  });

  it("gives other extensions ranked hits with their ranges", async () => {
    const [best] = (await search("防火墙")).hits;
    assert.equal(best.path, "防火墙.md");
    assert.deepEqual(
      best.lines.map(({ line, ranges }) => [line, ranges]),
      [
        [0, [[2, 5]]],
        [2, [[2, 5]]],
      ],
    );
  });

  it("rejects a query that cannot be run, naming the cause", async () => {
    await assert.rejects(search("a(", { mode: "regex" }), { code: -32602, message: /group/i });
  });

  it("lets a caller cancel", async () => {
    const source = new vscode.CancellationTokenSource();
    source.cancel();
    await assert.rejects(extension.exports.search({ query: "防火墙" }, source.token), /cancel/i);
  });

  it("answers an agent through its language-model tool", async () => {
    const { content } = await vscode.lm.invokeTool("xun_search", { input: { query: "防火墙", limit: 1 } });
    assert.match(
      content[0].value,
      /exactly: (about )?2\b.*\n\n.*防火墙\.md\n +1: # 防火墙\n +3: 配置防火墙规则。$/,
    );
  });

  for (const command of ["xun.reindex", "xun.optimize", "xun.clearIndex", "xun.restart"]) {
    it(`searches on after ${command}`, async () => {
      await vscode.commands.executeCommand(command);
      await becomes(() => found("火墙"), ["first/other.txt", "first/防火墙.md"]);
    });
  }
});
