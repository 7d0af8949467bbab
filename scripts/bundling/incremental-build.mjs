import { context } from "esbuild";
import { bundles } from "./bundles.mjs";
import { writeDist } from "./dist.mjs";
import { asResult } from "./import-source.mjs";

/** A build that can be run again, and then parses only the files that have changed. */
export class IncrementalBuild {
  #contexts = [];
  #entryPoints;

  /** Gives esbuild's errors and warnings. One error leaves all of dist/ alone, so that its bundles fit together. */
  async run() {
    await this.#followEntryPoints();
    const built = await Promise.all(this.#contexts.map((bundle) => bundle.rebuild().catch(asResult)));
    const errors = built.flatMap((result) => result.errors);
    if (errors.length === 0) writeDist(built);
    return { errors, warnings: built.flatMap((result) => result.warnings) };
  }

  /** A context's entry points are fixed, so one that comes, goes or moves takes new contexts. */
  async #followEntryPoints() {
    const wanted = bundles();
    const entryPoints = JSON.stringify(wanted.map((options) => options.entryPoints));
    if (entryPoints === this.#entryPoints) return;
    const stale = this.#contexts;
    this.#contexts = await Promise.all(wanted.map((options) => context({ ...options, logLevel: "silent" })));
    this.#entryPoints = entryPoints;
    await Promise.all(stale.map((bundle) => bundle.dispose()));
  }
}
