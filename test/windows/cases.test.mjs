// One file of the protocol cases. What this system cannot hold is named in the output, and not counted as passed.
import { after, describe, it } from "mocha";
import { createCaseRunner } from "../support/run-case.mjs";
import { createFolder } from "../support/scratch.mjs";

const file = process.env.XUN_TEST_CASES;
const lists = Object.values(await import(`../support/cases/${file}`)).filter(Array.isArray);
const cases = [...new Set(lists.flat())];

/** Wine makes no links, and Windows only in Developer Mode or for an administrator. */
function canMakeLinks() {
  const folder = createFolder({ target: "" });
  try {
    folder.link("link", "target");
    return true;
  } catch {
    return false;
  } finally {
    folder.dispose();
  }
}

/** No name on Windows holds these characters, so their full-width forms stand in, in files and in expected hits. */
function withLegalNames(spec) {
  const legal = (name) =>
    name.replace(/[<>:"|?*]/g, (character) => String.fromCharCode(character.charCodeAt(0) + 0xfee0));
  return {
    ...spec,
    files: Object.fromEntries(Object.entries(spec.files).map(([name, content]) => [legal(name), content])),
    steps: spec.steps.map((step) =>
      Array.isArray(step.exact) ? { ...step, exact: step.exact.map(legal) } : step,
    ),
  };
}

const impossible = canMakeLinks() ? [] : cases.filter(({ links }) => links);

describe(`The cases of ${file}`, () => {
  const runCase = createCaseRunner(after);
  for (const spec of cases) {
    if (!impossible.includes(spec)) it(spec.name, () => runCase(withLegalNames(spec)));
  }
  after(() => {
    for (const { name } of impossible) console.log(`    NOT RUN, as no link can be made here: ${name}`);
  });
});
