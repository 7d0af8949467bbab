import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { EmbeddedBackend } from "../../../server/backends/embedded/embedded-backend";
import { Engine } from "../../../server/engine/engine";
import { LARGE_WORKSPACE_FILES } from "../../../server/engine/warm-up";
import { DEFAULT_SETTINGS } from "../../../shared/settings";
import { afterTest, tempFolder } from "../../support/fixtures.mjs";
import { manyFiles } from "../../support/scratch.mjs";

/** More than two rounds of the warm-up's queries take. */
const SELECTIONS = 60;

test.each([
  ["leaves jieba alone where few files are Chinese", 10, /idle/],
  ["starts jieba where many files are Chinese", 1000, /loading|jieba/],
])("the warm-up %s", async (_, chineseFiles, state) => {
  const disk = tempFolder(
    manyFiles(LARGE_WORKSPACE_FILES, (at) => (at < chineseFiles ? "如何使用你的防火墙" : "value")),
  );
  const select = vi.spyOn(EmbeddedBackend.prototype, "select");
  const engine = new Engine({
    indexDir: tempFolder().root,
    settings: DEFAULT_SETTINGS,
    log: vi.fn(),
  });
  afterTest(() => (select.mockRestore(), engine.close()));

  engine.setFolders([{ uri: pathToFileURL(disk.root).href, name: "project" }]);
  await vi.waitFor(() => expect(select.mock.calls.length).toBeGreaterThan(SELECTIONS), { timeout: 100_000 });
  expect(engine.status().segmenter.state).toMatch(state);
});
