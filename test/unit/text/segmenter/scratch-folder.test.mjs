import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { newScratchPath, removeAbandonedFolders } from "../../../../server/text/segmenter/scratch-folder";
import { tempFolder } from "../../../support/fixtures.mjs";

test("only the folders of ended processes are removed", () => {
  const own = path.basename(newScratchPath());
  const abandoned = own.replace(String(process.pid), spawnSync(process.execPath, ["-e", ""]).pid);
  const { root } = tempFolder({ [`${own}/a`]: "", [`${abandoned}/a`]: "", "xun-jieba-notes/a": "" });
  removeAbandonedFolders(root);
  expect(fs.readdirSync(root).sort()).toEqual([own, "xun-jieba-notes"]);
});
