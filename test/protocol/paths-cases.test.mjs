import { test } from "vitest";
import { PATH_CASES } from "../support/cases/paths.mjs";
import { runCase } from "../support/run-case.mjs";

for (const spec of PATH_CASES) test(spec.name, () => runCase(spec));
