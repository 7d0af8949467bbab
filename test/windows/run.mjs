// npm run test:windows [-- NAME...]: tests the universal package on Windows' Node, which on Linux runs under Wine.
// A NAME is that of a test file in this folder or of a file of cases, such as `watching` or `core`.
// On Windows itself, XUN_TEST_SHARE names an empty share that a test may write to.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { prepareProject } from "../../scripts/setup/dependencies.mjs";
import { main } from "../../scripts/setup/programs.mjs";
import { WindowsNode } from "../../scripts/windows/windows-node.mjs";
import { writeCertificate } from "../support/certificates.mjs";

const HERE = import.meta.dirname;

await main(async () => {
  prepareProject();
  const { packExtension } = await import("../../scripts/packaging/vsix.mjs");
  const { exitWith } = await import("../editor/harness/mocha.mjs");
  const waiting = chosen(await allSuites(), process.argv.slice(2));
  const windows = new WindowsNode();
  const extension = windows.unpack(await packExtension(windows.scratch, { withJieba: false }));

  const tallies = [];
  const lane = async () => {
    for (let suite; (suite = waiting.shift());) tallies.push(await runSuite(windows, extension, suite));
  };
  await Promise.all(Array.from({ length: Math.min(os.availableParallelism(), 4) }, lane));
  exitWith(tallies);
});

/** Each test file here, and cases.test.mjs once for each file that exports cases. */
async function allSuites() {
  const suites = fs
    .readdirSync(HERE)
    .filter((file) => file.endsWith(".test.mjs") && file !== "cases.test.mjs")
    .map((file) => ({ name: path.basename(file, ".test.mjs"), file }));
  for (const cases of fs.readdirSync(path.join(HERE, "../support/cases"))) {
    if (Object.values(await import(`../support/cases/${cases}`)).some(Array.isArray)) {
      suites.push({ name: path.basename(cases, ".mjs"), file: "cases.test.mjs", cases });
    }
  }
  return suites;
}

function chosen(suites, names) {
  const known = suites.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no suite ${unknown}. Choose from: ${known.join(", ")}.`);
  return suites.filter(({ name }) => names.length === 0 || names.includes(name));
}

/** Only for Wine: on Windows itself, no test may add to the trusted authorities. */
function makeCertificate(windows) {
  if (process.platform === "win32") return undefined;
  writeCertificate(windows.scratch, "IP:127.0.0.1");
  return windows.toWindowsPath(windows.scratch);
}

async function runSuite(windows, extension, { name, file, cases }) {
  const tallyFile = path.join(windows.scratch, `${name}.json`);
  const { status, stdout, stderr } = await windows.run(
    [path.join(HERE, "suite.mjs"), path.join(HERE, file), tallyFile].map((local) =>
      windows.toWindowsPath(local),
    ),
    {
      program: windows.editor,
      env: {
        XUN_TEST_PACKAGE: windows.toWindowsPath(extension),
        XUN_TEST_NODE: windows.toWindowsPath(windows.node),
        XUN_TEST_CASES: cases,
        XUN_TEST_SHARE: process.env.XUN_TEST_SHARE ?? windows.makeShare(),
        XUN_TEST_CERTIFICATE: name === "certificates" ? makeCertificate(windows) : undefined,
      },
    },
  );
  console.log(`${stdout}${stderr}`.trimEnd());
  if (status === 0) return JSON.parse(fs.readFileSync(tallyFile, "utf8"));
  console.log(`The suite ${name} ended with ${status} before its tests did.`);
  return { passes: 0, failures: 1, total: 1 };
}
