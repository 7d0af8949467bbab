// npm run test:kills [-- COUNT [SEED]]: kills a server at work, and checks the next start each time. Needs Linux.
import { build } from "../support/binary.mjs";
import { KillTrials } from "./support/kill-trials.mjs";

const [count = 500, seed = 1] = process.argv.slice(2).map(Number);
if (!(Number.isInteger(count) && count > 0 && Number.isInteger(seed)))
  throw new Error("The count and the seed must be whole numbers, and the count at least 1.");

build();
const trials = new KillTrials(seed);
const kills = {};
try {
  // A kill that comes after the work's end is checked too, but not counted.
  for (let done = 0; done < count;) {
    const { work, wasInterrupted } = await trials.next();
    if (!wasInterrupted) continue;
    kills[work] = (kills[work] ?? 0) + 1;
    if (++done % 20 === 0) console.error(`${done} of ${count}`);
  }
} finally {
  trials.dispose();
}
console.log(
  `Each start after ${count} kills was right (seed ${seed}). Kills by the work interrupted:`,
  kills,
);
