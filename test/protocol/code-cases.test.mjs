import { afterAll, test } from "vitest";
import { CODE_CASES } from "../support/cases/code.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of CODE_CASES) test(spec.name, () => runCase(spec));
