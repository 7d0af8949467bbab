import assert from "node:assert/strict";
import path from "node:path";
import { after, before, describe, it } from "mocha";
import { runNode } from "../../../scripts/setup/programs.mjs";
import { startNode } from "../../cluster/engines/nodes.mjs";
import { becomes } from "../harness/eventually.cjs";
import { writeFiles } from "../harness/files.cjs";
import { useWindow } from "../harness/window.mjs";

describe("With a real OpenSearch", () => {
  let node;
  before(async function () {
    this.timeout(0);
    node = await startNode("opensearch");
    const billing = writeFiles(path.join(this.home, "billing"), {
      "docs/发票 #1.md": "# 发票\n每月对账一次\n",
    });
    const env = { XDG_CACHE_HOME: path.join(this.home, "cache") };
    runNode(["dist/xun.js", "push", billing, "--url", node.url, "--repo", "billing"], { quiet: true, env });
    this.editor.setMachineSettings({ "xun.cluster.url": node.url, "xun.cluster.timeoutSeconds": 30 });
  });
  const ui = useWindow({ "local.txt": "本地对账\n" });
  after(() => node?.stop());

  async function search() {
    await ui.query.fill("对账");
    await becomes(async () => (await ui.topRows()).sort(), ["local.txt", "发票 #1.md"]);
  }

  it("a hit that is not checked out opens as a read-only copy, with its matches marked", async () => {
    await search();
    assert.equal(await ui.row("发票 #1.md").locator(".label-description").textContent(), "1 · billing/docs");
    await ui.row("每月对账一次").dblclick();
    await becomes(() => ui.place(), "发票 #1.md Ln 2, Col 5 (2 selected)");
    await becomes(() => ui.marks(), 1);
    await ui.editor.getByText("每月").click();
    await ui.keyboard.type("x");
    await ui.page.getByText("Cannot edit in read-only editor").first().waitFor();
    assert.equal(await ui.editorText(), "# 发票\n每月对账一次\n");
  });

  it("the repository is a facet", async () => {
    await search();
    await ui.run("Xun: Narrow Results…");
    await ui.pick("billing");
    await becomes(() => ui.topRows(), ["发票 #1.md"]);
  });
});
