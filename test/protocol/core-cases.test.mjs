import { test } from "vitest";
import { CORE_CASES } from "../support/cases/core.mjs";
import { runCase } from "../support/run-case.mjs";

for (const spec of CORE_CASES) test(spec.name, () => runCase(spec));
