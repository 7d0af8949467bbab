import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { LAYERS } from "../../../eslint.config.mjs";
import { PROJECT_ROOT } from "../../support/binary.mjs";
import { readDoc } from "../../support/docs.mjs";

const PAGE = readDoc("architecture.md");

function listTree(top) {
  const root = path.join(PROJECT_ROOT, top);
  return fs.readdirSync(root, { recursive: true }).map((name) => {
    const slashed = name.replaceAll(path.sep, "/");
    return fs.statSync(path.join(root, name)).isDirectory() ? `${slashed}/` : slashed;
  });
}

test("the linter orders every folder of the server, as the page does", () => {
  const linted = LAYERS.flatMap((row, level) => row.map((folder) => `${level + 1} ${folder}/`));
  const documented = Array.from(
    PAGE.matchAll(/^\| (\d) +\| `(\w+\/)`/gm),
    ([, level, folder]) => `${level} ${folder}`,
  );
  expect(documented).toEqual(linted);
  const onDisk = listTree("server").filter((name) => /^[^/]+\/$/.test(name));
  expect(
    LAYERS.flat()
      .map((folder) => `${folder}/`)
      .sort(),
  ).toEqual(onDisk.sort());
});

test("the page says what lives in every folder, and names no source file that is gone", () => {
  const names = ["server", "client"].flatMap(listTree);
  expect(names.filter((name) => name.endsWith("/") && !PAGE.includes(`\`${name}\``))).toEqual([]);
  const files = PAGE.match(/(?<=`(?:server\/)?)(?!server\/)[a-z][\w/.-]*\.ts(?=`)/g);
  expect(files.filter((file) => !names.some((name) => `/${name}`.endsWith(`/${file}`)))).toEqual([]);
});
