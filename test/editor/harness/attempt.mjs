// The process that test/editor/run.mjs starts for each try. It sends each part's tally as soon as it is known.
import path from "node:path";
import { promisify } from "node:util";
import { runHostSuite } from "./host-suite.mjs";
import { runUiFiles } from "./ui-suite.mjs";

const { parts, home, pattern } = JSON.parse(process.argv[2]);
const report = (part, tally) => promisify(process.send).call(process, { part, tally });

if (parts.includes("host")) await report("host", await runHostSuite(path.join(home, "host")));
const files = parts.filter((part) => part !== "host");
if (files.length > 0) await runUiFiles(path.join(home, "ui"), files, pattern, report);
process.exit(0);
