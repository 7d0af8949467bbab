import { test } from "vitest";
import { CODE_CASES } from "../support/cases/code.mjs";
import { runCase } from "../support/run-case.mjs";

for (const spec of CODE_CASES) test(spec.name, () => runCase(spec));
