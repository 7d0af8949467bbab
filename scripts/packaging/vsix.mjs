import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createVSIX, listFiles, PackageManager } from "@vscode/vsce";
import { MANIFEST, ROOT } from "../setup/project.mjs";
import { licenceOfVendored, collectLicences } from "./licences.mjs";

const ADDON = "build/Release/nodejieba.node";
/** What server/text/segmenter reads of the package. */
const JIEBA_FILES = ["package.json", ADDON, "submodules/cppjieba/dict/jieba.dict.utf8"];
/** Code that is compiled into the addon. */
const JIEBA_PACKAGES = ["node_modules/nodejieba", "node_modules/nodejieba/node_modules/node-addon-api"];
const JIEBA_VENDORED = ["cppjieba", "cppjieba/deps/limonp"].map(
  (name) => `node_modules/nodejieba/submodules/${name}`,
);

export function hasJiebaAddon() {
  return fs.existsSync(path.join(ROOT, "node_modules/nodejieba", ADDON));
}

/** Packs the built extension into `folder`: for this platform with nodejieba, or for all without. Gives the file. */
export async function packExtension(folder, { withJieba }) {
  const target = withJieba ? thisPlatform() : undefined;
  const packagePath = path.join(folder, `${MANIFEST.name}-${target ?? "universal"}-${MANIFEST.version}.vsix`);
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), "xun-vsix-"));
  try {
    for (const file of await listFiles({ cwd: ROOT, packageManager: PackageManager.None })) {
      fs.cpSync(path.join(ROOT, file), path.join(stage, file));
    }
    const forDevelopers = {
      scripts: undefined,
      dependencies: undefined,
      optionalDependencies: undefined,
      devDependencies: undefined,
    };
    fs.writeFileSync(
      path.join(stage, "package.json"),
      JSON.stringify({ ...MANIFEST, ...forDevelopers }, null, 2),
    );
    fs.writeFileSync(path.join(stage, ".vscodeignore"), ".vscodeignore\n");
    if (withJieba) addJieba(path.join(stage, "dist"));
    await createVSIX({
      cwd: stage,
      packagePath,
      target,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
  return packagePath;
}

/** Beside the bundles, where their `require` looks first. */
function addJieba(dist) {
  for (const file of JIEBA_FILES) {
    fs.cpSync(
      path.join(ROOT, "node_modules/nodejieba", file),
      path.join(dist, "node_modules/nodejieba", file),
    );
  }
  const licences = [collectLicences(JIEBA_PACKAGES), ...JIEBA_VENDORED.map(licenceOfVendored)];
  fs.appendFileSync(path.join(dist, "THIRD-PARTY-LICENSES.txt"), licences.join(""));
}

/** As the marketplace names it. */
function thisPlatform() {
  const isMusl = process.platform === "linux" && !process.report.getReport().header.glibcVersionRuntime;
  return `${isMusl ? "alpine" : process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`;
}
