import { afterAll, test } from "vitest";
import { FILE_CASES } from "../support/cases/files.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of FILE_CASES) test(spec.name, () => runCase(spec));
