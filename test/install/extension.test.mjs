import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { after, before, describe, it } from "mocha";
import { folderAddress } from "../../scripts/editor/code-server.mjs";
import { launchChromium } from "../editor/harness/chromium.mjs";
import { startEditor } from "../editor/harness/editor.mjs";
import { becomes } from "../editor/harness/eventually.cjs";
import { writeFiles } from "../editor/harness/files.cjs";
import { Workbench } from "../editor/harness/workbench.mjs";
import { assertCutsByJieba } from "./cuts.mjs";
import { assertReadsPdf } from "./documents.mjs";

const RUNS =
  /^(dist\/(.*\.(m?js|css|ttf)|[^/]*\.(json|trie|wasm)|build-id\.txt|cmaps\/.*\.bcmap)|l10n\/.*|media\/.*|package(\.nls.*)?\.json|readme\.md|\.vsixmanifest)$/i;
const LICENCES = ["LICENSE.txt", "dist/THIRD-PARTY-LICENSES.txt"];
const JIEBA = [
  "build/Release/nodejieba.node",
  "package.json",
  "submodules/cppjieba/dict/jieba.dict.utf8",
].map((file) => `dist/node_modules/nodejieba/${file}`);

describe("The extension", () => {
  let user, browser, clone;
  before(async function () {
    user = this.user;
    browser = await launchChromium();
    clone = user.clone("clone");
  });
  after(() => browser.close());

  async function searchAt(context, address, { asksForTrust = false } = {}) {
    const ui = new Workbench();
    await ui.open(context, address);
    if (asksForTrust) await ui.page.getByRole("button", { name: /^No, I don.t trust/ }).click();
    await ui.indexed();
    await ui.keyboard.press("Control+Alt+F");
    await ui.pickerInput.fill("连接池");
    await becomes(async () => (await ui.pickerDetails())[0], /^连接池\.md:1 · docs · 4 lines/);
    await ui.keyboard.press("Escape");
    return ui;
  }

  it("starts from a fresh clone with only `npm start`, behind a password, and searches in Restricted Mode", async () => {
    const env = { ...process.env, ...user.env };
    const start = spawn("npm", ["start", "--", "--browser", user.documents], {
      cwd: clone,
      env,
      detached: true,
    });
    const ended = once(start, "close");
    const [address, password] = await printedBy(start, /Address: +(\S+)\s+Password: (\S+)/);
    const context = await browser.newContext();
    try {
      assert.match(address, /^http:\/\/127\.0\.0\.1:/);
      assert.match((await context.request.get(address)).url(), /\/login/);
      await context.request.post(new URL("/login", address).href, { form: { password } });
      await searchAt(context, address, { asksForTrust: true });
    } finally {
      await context.close();
      process.kill(-start.pid, "SIGINT");
      await ended;
    }
    await assert.rejects(fetch(address));
  });

  it("is opened in the user's own `code` where there is one", () => {
    const bin = writeFiles(user.at("bin"), { code: '#!/bin/sh\nprintf "<%s>" "$@"\n' });
    fs.chmodSync(path.join(bin, "code"), 0o755);
    const output = user.npm(user.at(), ["--prefix", clone, "start", "--", "文档"], {
      PATH: `${bin}:${process.env.PATH}`,
    });
    assert.ok(output.includes(`<--extensionDevelopmentPath=${clone}><${user.documents}>`), output);
  });

  describe("packaged, with the checkout gone,", () => {
    before(() => {
      user.npm(clone, ["run", "package"]);
      user.npm(clone, ["pack"]);
      for (const file of fs.readdirSync(clone).filter((name) => /\.(vsix|tgz)$/.test(name))) {
        const kind = file.includes("universal") ? "universal" : file.endsWith(".vsix") ? "platform" : "xun";
        fs.renameSync(path.join(clone, file), user.at(kind + path.extname(file)));
      }
      fs.rmSync(clone, { recursive: true });
    });

    for (const [kind, extra, licensed] of [
      ["platform", JIEBA, ["nodejieba", "cppjieba", "limonp", "node-addon-api"]],
      ["universal", [], []],
    ]) {
      it(`searches from the ${kind} .vsix, which holds only what runs and its licences`, async () => {
        const editor = await startEditor(user.at(kind), user.at(`${kind}.vsix`));
        const context = await browser.newContext();
        try {
          const ui = await searchAt(context, folderAddress(editor.address, user.documents));
          await becomes(async () => {
            await ui.run("Xun: Show Index Figures");
            await ui.pickerRow(/jieba/).waitFor();
            return ui.pickerRows();
          }, /jieba is loaded/);
        } finally {
          await context.close();
          await editor.stop();
        }
        const root = path.join(
          editor.extensions,
          fs.readdirSync(editor.extensions).find((name) => name.startsWith("xun")),
        );
        assertCutsByJieba([process.execPath, path.join(root, "dist/xun.mjs")], user.at(`${kind}-cuts`));
        assertReadsPdf([process.execPath, path.join(root, "dist/xun.mjs")], user.at(`${kind}-pdf`));
        const files = fs
          .readdirSync(root, { recursive: true })
          .filter((file) => fs.statSync(path.join(root, file)).isFile());
        assert.deepEqual(files.filter((file) => !RUNS.test(file)).sort(), [...LICENCES, ...extra]);
        const licences = fs.readFileSync(path.join(root, LICENCES[1]), "utf8");
        for (const name of [
          "chokidar",
          "vscode-languageclient",
          "@vscode/codicons",
          "jieba-wasm",
          "opencc-js",
          "pinyin-pro",
          "pdfjs-dist",
          "cmaps",
          ...licensed,
        ]) {
          assert.match(licences, new RegExp(`=\n${name}\\b.*\n\n\\S`));
        }
      });
    }
  });
});

function printedBy(child, pattern) {
  let output = "";
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        const found = pattern.exec((output += chunk));
        if (found) resolve(found.slice(1));
      });
    }
    child.on("exit", () => reject(new Error(`It ended after printing:\n${output}`)));
  });
}
