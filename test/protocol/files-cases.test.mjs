import { test } from "vitest";
import { FILE_CASES } from "../support/cases/files.mjs";
import { runCase } from "../support/run-case.mjs";

for (const spec of FILE_CASES) test(spec.name, () => runCase(spec));
