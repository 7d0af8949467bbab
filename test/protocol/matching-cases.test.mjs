import { afterAll, test } from "vitest";
import { MATCHING_CASES } from "../support/cases/matching.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of MATCHING_CASES) test(spec.name, () => runCase(spec));
