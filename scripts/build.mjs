// npm run build: bundles everything into dist/.
import { build } from "esbuild";
import { bundles } from "./bundling/bundles.mjs";
import { writeDist } from "./bundling/dist.mjs";

writeDist(await Promise.all(bundles().map((options) => build(options))));
