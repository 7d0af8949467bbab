import { afterAll, test } from "vitest";
import { PATH_CASES, RELATIVE_GLOB_CASES } from "../support/cases/paths.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of [...RELATIVE_GLOB_CASES, ...PATH_CASES]) test(spec.name, () => runCase(spec));
