import { afterAll, test } from "vitest";
import { READING_CASES } from "../support/cases/reading.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of READING_CASES) test(spec.name, () => runCase(spec));
