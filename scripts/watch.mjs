// npm run watch: builds dist/ as `npm run build` does, and again at each change. .vscode/tasks.json reads its lines.
import { IncrementalBuild } from "./bundling/incremental-build.mjs";
import { onSourceChange } from "./bundling/sources.mjs";
import { main } from "./setup/programs.mjs";

// dist/ is written in one synchronous step, which a handler cannot cut short as the bare signal would.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(0));

await main(async () => {
  const build = new IncrementalBuild();
  await onSourceChange(async () => {
    console.log("[watch] Building…");
    const started = performance.now();
    const { errors, warnings } = await build.run();
    print("warning", warnings);
    print("error", errors);
    console.log(
      errors.length > 0
        ? "[watch] Failed. dist/ is as it was."
        : `[watch] Built in ${Math.round(performance.now() - started)} ms.`,
    );
  });
});

/** A file that several bundles share is reported once. */
function print(severity, messages) {
  const lines = messages.map(({ location, text }) => `${formatLocation(location)}${severity}: ${text}`);
  for (const line of new Set(lines)) console.log(line);
}

/** esbuild counts a line's bytes from 0, and editors its characters from 1. */
function formatLocation(location) {
  if (!location) return "";
  const before = Buffer.from(location.lineText).toString("utf8", 0, location.column);
  return `${location.file}:${location.line}:${before.length + 1}: `;
}
