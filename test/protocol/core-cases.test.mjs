import { afterAll, test } from "vitest";
import { CORE_CASES } from "../support/cases/core.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of CORE_CASES) test(spec.name, () => runCase(spec));
