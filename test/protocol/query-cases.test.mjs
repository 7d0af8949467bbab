import { test } from "vitest";
import { QUERY_CASES } from "../support/cases/query.mjs";
import { runCase } from "../support/run-case.mjs";

for (const spec of QUERY_CASES) test(spec.name, () => runCase(spec));
