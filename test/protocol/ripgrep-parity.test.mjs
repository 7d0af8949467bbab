// Random queries on random files, held against the real ripgrep. XUN_SEEDS=3,4,5 tries other seeds.
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { createRandom } from "../faults/support/random.mjs";
import { commandLine, serveFiles } from "../support/fixtures.mjs";
import { generateFiles } from "../support/parity/corpus.mjs";
import { generateQuery, toGlobs } from "../support/parity/queries.mjs";
import { findWithRipgrep, runRipgrep, toSharedFlags } from "../support/parity/ripgrep.mjs";

const SEEDS = process.env.XUN_SEEDS?.split(",").map(Number) ?? [1];
const SERVER_QUERIES = 120;
const COMMAND_QUERIES = 4;

const EVERY_LINE = { limit: 100_000, maxLines: 1_000_000, related: false };
const MAX_RANGES_PER_LINE = 10_000;
/** Past this many characters --vimgrep prints a part of the line. */
const MAX_WHOLE_LINE = 2000;

test.for(SEEDS)("the server finds and counts what ripgrep does (seed %i)", async (seed) => {
  const random = createRandom(seed);
  const { server, disk } = await serveFiles(generateFiles(random));
  let equalities = 0;
  for (let i = 0; i < SERVER_QUERIES; i++) {
    const query = generateQuery(random);
    const label = `seed ${seed}, ${JSON.stringify(query.params)}`;
    const wanted = await findWithRipgrep(disk.root, query.params);
    const answers = await ask(server, query, { streamed: i % 2 === 1 }).catch((cause) => {
      throw new Error(`${label}: ${cause.message}`, { cause });
    });
    checkHits(answers, wanted, query, label);
    checkCounts(answers, wanted, query, label);
    if ([...wanted.keys()].some((path) => isAgreed(query, path))) equalities++;
  }
  expect(equalities, "queries with matches that must be equal").toBeGreaterThan(SERVER_QUERIES / 2);
});

test.for(SEEDS)("--vimgrep, -c and -l print what ripgrep does (seed %i)", async (seed) => {
  const random = createRandom(seed);
  const { xun, disk } = commandLine(generateFiles(random));
  for (let compared = 0; compared < COMMAND_QUERIES;) {
    const { params, agreed } = generateQuery(random);
    const narrowed = { ...params, include: toGlobs(agreed) };
    if (agreed.length === 0 || (await runRipgrep(disk.root, narrowed, "-l")).length === 0) continue;
    compared++;
    for (const format of ["--vimgrep", "-c", "-l"]) {
      const flags = [format, params.mode === "regex" ? "--regex" : "-F", ...toSharedFlags(narrowed)];
      const label = `seed ${seed}, ${flags.join(" ")} ${JSON.stringify(params.query)}`;
      const rows = await runRipgrep(disk.root, narrowed, format, "--sort=path", `-M${MAX_WHOLE_LINE}`);
      const { status, stdout, stderr } = await xun("search", ...flags, "--sort=path", "--", params.query);
      expect({ status, stderr }, label).toEqual({ status: 0, stderr: "" });
      const printed = stdout.split("\n").slice(0, -1);
      for (const [at, row] of rows.entries()) {
        const place = /^(.*:)\[Omitted long .*\]$/.exec(row)?.[1];
        expectSame(printed[at]?.slice(0, place?.length), place ?? row, label);
      }
      expect(printed.length, label).toBe(rows.length);
    }
  }
});

const isAgreed = ({ agreed }, path) => agreed.includes(path.split("/")[0]);
const sum = (items, measure) => items.reduce((total, item) => total + measure(item), 0);

/** `expect` alone would take most of the test's time. */
function expectSame(actual, wanted, label) {
  if (!isDeepStrictEqual(actual, wanted)) expect(actual, label).toStrictEqual(wanted);
}

async function ask(server, { params: { query, ...options }, agreed }, { streamed }) {
  const hits = [];
  const take = (batch) => hits.push(...batch);
  const everyLine = { ...options, ...EVERY_LINE };
  take((await (streamed ? server.stream(query, everyLine, take) : server.search(query, everyLine))).hits);
  const count = (more) => server.request("xun/count", { query, ...options, ...more });
  return {
    hits,
    firstPage: (await server.search(query, { ...options, related: false })).hits,
    count: await count(),
    agreedCount: agreed.length > 0 ? await count({ include: toGlobs(agreed) }) : undefined,
  };
}

function checkHits({ hits, firstPage }, wanted, query, label) {
  const found = new Map(
    hits.map((hit) => [hit.path, hit.lines.map(({ line, ranges }) => ({ line, ranges }))]),
  );
  expect(found.size, `${label}: each file once`).toBe(hits.length);
  for (const path of new Set([...wanted.keys(), ...found.keys()])) {
    const [ours, theirs] = [found.get(path), wanted.get(path)];
    if (isAgreed(query, path)) {
      const capped = theirs?.map(({ line, ranges }) => ({
        line,
        ranges: ranges.slice(0, MAX_RANGES_PER_LINE),
      }));
      expectSame(ours, capped, `${label}: ${path}`);
    } else {
      // Not ranges: a match that only Xun finds may overlap one of ripgrep's, and so displace it.
      const missed = theirs?.filter(({ line }) => !ours?.some((other) => other.line === line)) ?? [];
      expectSame(missed, [], `${label}: lines missed in ${path}`);
    }
  }

  expect(firstPage.length, `${label}: the first page`).toBe(Math.min(20, hits.length));
  for (const { path, lines, lineCount } of firstPage) {
    const all = found.get(path) ?? [];
    const shown = lines.map(({ line, ranges }) => ({ line, ranges }));
    const same = all.filter(({ line }) => shown.some((other) => other.line === line));
    expectSame([lineCount, shown], [all.length, same], `${label}: ${path} on the first page`);
  }
}

function checkCounts({ hits, count, agreedCount }, wanted, query, label) {
  const countMatches = (lines) => sum(lines, ({ ranges }) => ranges.length);
  const listed = hits.flatMap(({ lines }) => lines);
  expect(count, `${label}: the count`).toMatchObject({
    files: hits.length,
    lines: listed.length,
    complete: true,
  });
  expect(count.matches, `${label}: the count`).toBeGreaterThanOrEqual(countMatches(listed));
  if (!agreedCount) return;
  const files = [...wanted].filter(([path]) => isAgreed(query, path)).map(([, lines]) => lines);
  expect(agreedCount, `${label}: the count in ${query.agreed.join(", ")}`).toEqual({
    files: files.length,
    lines: files.flat().length,
    matches: countMatches(files.flat()),
    complete: true,
  });
}
