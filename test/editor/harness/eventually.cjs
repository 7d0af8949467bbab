const assert = require("node:assert/strict");
const { setTimeout: sleep } = require("node:timers/promises");

const PATIENCE_MILLISECONDS = Number(process.env.XUN_TEST_PATIENCE ?? 30_000);

/** Waits until `check`, which only looks, stops throwing, and gives what it returns. */
async function eventually(check, patience = PATIENCE_MILLISECONDS) {
  for (const deadline = Date.now() + patience; ; await sleep(60)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Waits until `read` gives `expected`, or text that matches it. */
function becomes(read, expected) {
  return eventually(async () => {
    const actual = await read();
    if (expected instanceof RegExp) assert.match(String(actual), expected);
    else assert.deepEqual(actual, expected);
  });
}

module.exports = { becomes, eventually, PATIENCE_MILLISECONDS };
