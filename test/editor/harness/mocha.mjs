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
  mocha.dispose();
  return { ...stats, total };
}

function addTallies(tallies) {
  const sum = (name) => tallies.reduce((total, tally) => total + tally[name], 0);
  return { passes: sum("passes"), failures: sum("failures"), total: sum("total") };
}

/** A test that was skipped or never reached has not passed. */
function countFailures({ passes, failures, total }) {
  return Math.max(failures, total - passes);
}

/** A suite without tests fails too. */
export function exitWith(tallies) {
  const sum = addTallies(tallies);
  const failed = countFailures(sum);
  console.log(`${sum.passes} passed, ${failed} failed`);
  process.exit(failed > 0 || tallies.some((tally) => tally.total === 0) ? 1 : 0);
}
