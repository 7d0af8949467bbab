// The cases that the embedded index passes, on the cluster; and the two backends' answers side by side.
import { expect, test } from "vitest";
import { CORE_CASES } from "../support/cases/core.mjs";
import { FILE_CASES } from "../support/cases/files.mjs";
import { RELATIVE_GLOB_CASES } from "../support/cases/paths.mjs";
import { QUERY_CASES } from "../support/cases/query.mjs";
import { startServer } from "../support/fixtures.mjs";
import { isStatic, runCase, stepOn } from "../support/run-case.mjs";
import { newTeam } from "./support/team.mjs";

// Changing files and unsaved edits are tested in push.test.mjs and workspace.test.mjs.
const CASES = [...CORE_CASES, ...QUERY_CASES, ...FILE_CASES, ...RELATIVE_GLOB_CASES].filter(isStatic);

async function exactHits(server, { query, options }) {
  const { hits } = await server.search(query, {
    ...options,
    offset: 0,
    limit: 1000,
    maxLines: 1000,
    related: false,
  });
  return Object.fromEntries(hits.map(({ path, encoding, lines }) => [path, { encoding, lines }]));
}

test.each(CASES.map((row) => [row.name, row]))("%s", async (_, row) => {
  let remote, local;
  await runCase(row, async (disk, settings) => {
    const team = newTeam();
    let skipped;
    [remote, local, { skipped }] = await Promise.all([
      team.serve({ settings }),
      startServer({ folders: [disk.root], settings }),
      team.pushFolder(disk.root, { settings }),
    ]);
    return {
      ready: () => local.ready(),
      search: (query, options) => remote.search(query, options),
      // It is the push that tells what is skipped.
      request: async () => Array.from(skipped.keys(), (path) => ({ path })),
    };
  });
  for (const step of row.steps.filter(({ refused }) => !refused).map((step) => stepOn(undefined, step))) {
    expect(await exactHits(remote, step), step.query).toEqual(await exactHits(local, step));
  }
});
