import { test } from "vitest";
import { MATCHING_CASES } from "../support/cases/matching.mjs";
import { runCase } from "../support/run-case.mjs";

for (const spec of MATCHING_CASES) test(spec.name, () => runCase(spec));
