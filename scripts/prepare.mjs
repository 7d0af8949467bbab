// npm runs this after installing in a checkout, before packing, and when installing from a git URL.
import fs from "node:fs";
import path from "node:path";
import { main, runNode } from "./setup/programs.mjs";
import { MANIFEST, ROOT } from "./setup/project.mjs";

await main(() => {
  // Under --global, npm gives its clone no development packages, and links it over the package being installed.
  if (!fs.existsSync(path.join(ROOT, "node_modules/esbuild"))) {
    throw new Error(`Xun cannot be built without its development packages. In a checkout, run npm ci first.
From a git URL, npm cannot build during a global install, so take two steps:
  npm pack GIT-URL
  npm install --global ${MANIFEST.name}-${MANIFEST.version}.tgz`);
  }
  runNode(["scripts/build.mjs"]);
});
