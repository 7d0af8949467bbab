import Mocha from "mocha";

/** Runs test files in this process, with `context` as their `this`. */
export async function runMocha(files, context, options) {
  const mocha = new Mocha({ slow: 10_000, ...options });
  Object.assign(mocha.suite.ctx, context);
  for (const file of files) mocha.addFile(file);
  await mocha.loadFilesAsync();
  const { stats, total } = await new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner));
  });
  return { ...stats, total };
}

/** A test that was skipped or never reached has not passed, and nor has a suite without tests. */
export function exitWith(tallies) {
  const sum = (name) => tallies.reduce((total, tally) => total + tally[name], 0);
  const failed = Math.max(sum("failures"), sum("total") - sum("passes"));
  console.log(`${sum("passes")} passed, ${failed} failed`);
  process.exit(failed > 0 || tallies.some(({ total }) => total === 0) ? 1 : 0);
}
