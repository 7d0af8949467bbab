import { afterAll, test } from "vitest";
import { ENCODING_CASES } from "../support/cases/encodings.mjs";
import { FILE_CASES } from "../support/cases/files.mjs";
import { createCaseRunner } from "../support/run-case.mjs";

const runCase = createCaseRunner(afterAll);

for (const spec of [...FILE_CASES, ...ENCODING_CASES]) test(spec.name, () => runCase(spec));
