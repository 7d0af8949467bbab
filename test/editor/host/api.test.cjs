const assert = require("node:assert/strict");
const { before, describe, it } = require("mocha");
const vscode = require("vscode");
const { becomes } = require("../harness/eventually.cjs");
const { extension, found, open, search, write } = require("./workspace.cjs");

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

  it("leaves workspace symbols to each language's own server", async () => {
    write({ "defined.py": "def only_xun_knows(): pass\n" });
    await becomes(() => found("def:only_xun_knows"), ["first/defined.py"]);
    const symbols = await vscode.commands.executeCommand("vscode.executeWorkspaceSymbolProvider", "only_xun");
    assert.deepEqual(symbols, []);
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

  it("tells an agent the definitions around each line, and which line is best", async () => {
    write({ "cart.py": "# Call restock daily.\n\nclass Cart:\n    def restock(self):\n        pass\n" });
    await becomes(() => found("restock"), ["first/cart.py"]);
    const { content } = await vscode.lm.invokeTool("xun_search", { input: { query: "restock", limit: 1 } });
    assert.match(
      content[0].value,
      /cart\.py \(best line: 4\)\n +1: # Call restock daily\.\n +§ Cart › restock\n +4: def restock\(self\):$/,
    );
  });

  it("lifts an open file only for a caller who asks", async () => {
    write({ "twins/a.txt": "wombat\n", "twins/b.txt": "wombat\n" });
    await becomes(() => found("wombat"), ["first/twins/a.txt", "first/twins/b.txt"]);
    const { document } = await open("twins/b.txt");
    const findFirst = async (options) => (await search("wombat", options)).hits[0].path;
    assert.equal(await findFirst(), "twins/a.txt");
    assert.equal(await findFirst({ workingSet: { open: [document.uri.toString()] } }), "twins/b.txt");
    const { content } = await vscode.lm.invokeTool("xun_search", { input: { query: "wombat", limit: 1 } });
    assert.match(content[0].value, /a\.txt\n/);
  });

  for (const command of ["xun.reindex", "xun.optimize", "xun.clearIndex", "xun.restart"]) {
    it(`searches on after ${command}`, async () => {
      await vscode.commands.executeCommand(command);
      await becomes(() => found("火墙"), ["first/other.txt", "first/防火墙.md"]);
    });
  }
});
