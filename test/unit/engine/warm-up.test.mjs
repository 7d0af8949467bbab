import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { Engine } from "../../../server/engine/engine";
import { LARGE_WORKSPACE_FILES } from "../../../server/engine/warm-up";
import { Segmenter } from "../../../server/text/segmenter/segmenter";
import { DEFAULT_SETTINGS } from "../../../shared/settings";

test("the warm-up ranks Chinese text without starting jieba, which a user's search then starts", async () => {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "xun-warm-up-"));
  const root = path.join(home, "project");
  fs.mkdirSync(root);
  for (let file = 0; file < LARGE_WORKSPACE_FILES; file++)
    fs.writeFileSync(path.join(root, `${file}.txt`), file < 10 ? "如何使用防火墙" : "value");
  const cut = vi.spyOn(Segmenter.prototype, "cut");
  const options = {
    indexDir: path.join(home, "index"),
    settings: DEFAULT_SETTINGS,
    live: true,
    log: vi.fn(),
  };
  const engine = new Engine(options);
  onTestFinished(async () => {
    await engine.close();
    fs.rmSync(home, { recursive: true });
  });

  engine.setFolders([{ uri: pathToFileURL(root).href, name: "project" }]);
  await vi.waitFor(() => expect(cut).toHaveBeenCalled(), { timeout: 100_000 });
  expect(cut.mock.contexts[0].status).toEqual({ state: "idle" });
  expect(engine.status().segmenter).toEqual({ state: "idle" });

  await engine.search({ query: "使用" }, new AbortController().signal);
  expect(engine.status().segmenter.state).toMatch(/loading|jieba/);
});
