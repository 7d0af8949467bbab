import { afterAll, test } from "vitest";
import { QUERY_CASES } from "../support/cases/query.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of QUERY_CASES) test(spec.name, () => runCase(spec));
