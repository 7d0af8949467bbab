// Runs a case of ./cases against any server. A case is { name, files, links?, settings?, steps }.
// A step is a function of { disk, server } that changes something, or a search with what it must give:
//   query, options   what is sent; either may be a function of the disk
//   exact            the paths of the exact hits, in any order
//   first            the paths of the leading hits, in order
//   related          paths among the related hits
//   respelled        the paths of the hits that have the query in another spelling, in any order
//   missing          paths that are no hit of either kind
//   ranges           per path, every match as "line:start-end"
//   marked           per path, the text of the first highlight in its first preview
//   best             per path, its `bestLine`
//   lines            per path, the numbers of the lines that it shows
//   symbols          per path, the definitions around its best line
//   formats          per path, its `document`
//   locations        per path, the `location` of each line that it shows
//   headings         per path, the headings above its first line
//   count            the files, lines and matches that xun/count gives
//   suggestion       the "did you mean"
//   notice           a pattern for the only notice, or null for none
//   skipped          the paths that xun/skipped lists
//   refused          a pattern for the message of an InvalidParams error
import { expect } from "vitest";
import { eventually } from "./eventually.mjs";
import { refusal } from "./failures.mjs";
import { startServer, tempFolder } from "./fixtures.mjs";
import { SharedServer } from "./shared-server.mjs";

/** True for a case that only searches, which a backend without a watcher or an editor can run too. */
export function isStatic({ steps }) {
  return steps.every((step) => typeof step !== "function");
}

/** Call inside a test. `serve(disk, settings)` returns a server that searches the case's files. */
export async function runCase({ files, links = {}, settings, steps }, serve = serveLocally) {
  const disk = tempFolder(files);
  for (const [name, target] of Object.entries(links)) disk.link(name, target);
  const server = await serve(disk, settings);
  await server.ready();
  for (const step of steps) {
    // The watcher and jieba take a moment.
    await (typeof step === "function"
      ? step({ disk, server })
      : eventually(() => checkSearch(server, stepOn(disk, step))));
  }
}

/** Gives a `runCase` for one test file, whose cases share a server if they only search. */
export function createCaseRunner(afterAll) {
  const shared = new SharedServer(afterAll);
  const serveShared = (disk, settings) => shared.serve({ folders: [disk.root], settings });
  return (spec) => runCase(spec, isStatic(spec) ? serveShared : serveLocally);
}

/** A search with its functions of the disk worked out. */
export function stepOn(disk, step) {
  return Object.fromEntries(
    Object.entries(step).map(([key, value]) => [key, typeof value === "function" ? value(disk) : value]),
  );
}

function serveLocally(disk, settings) {
  return startServer({ folders: [disk.root], settings });
}

export async function checkSearch(server, { query, options, refused, ...wanted }) {
  const label = query.slice(0, 60);
  const answer = server.search(query, { limit: 200, ...options });
  if (refused) return expect(answer, label).rejects.toMatchObject(refusal(refused));
  const result = await answer;
  const kinds = result.hits.map((hit) => hit.kind);
  expect(kinds, `${label}: exact hits come first`).toEqual(kinds.toSorted());
  for (const [key, value] of Object.entries(wanted)) {
    await EXPECTATIONS[key](result, value, `${label}: ${key}`, server, { query, ...options });
  }
}

const hitPaths = (hits, kind) => hits.filter((hit) => !kind || hit.kind === kind).map((hit) => hit.path);
const findHit = (hits, path) => hits.find((hit) => hit.path === path);
const hitLines = (hits, path) => findHit(hits, path)?.lines ?? [];

const EXPECTATIONS = {
  exact({ hits, total, totalIsExact }, paths, label) {
    expect(hitPaths(hits, "exact").sort(), label).toEqual(paths.toSorted());
    if (totalIsExact) expect(total, label).toBe(paths.length);
  },
  first: ({ hits }, paths, label) => expect(hitPaths(hits).slice(0, paths.length), label).toEqual(paths),
  related: ({ hits }, paths, label) =>
    expect(hitPaths(hits, "related"), label).toEqual(expect.arrayContaining(paths)),
  respelled({ hits }, paths, label) {
    const related = hits.filter((hit) => hit.kind === "related");
    expect(hitPaths(hits.filter((hit) => hit.respelled)).sort(), label).toEqual(paths.toSorted());
    expect(hitPaths(related.slice(0, paths.length)).sort(), `${label} lead`).toEqual(paths.toSorted());
  },
  missing({ hits }, paths, label) {
    for (const path of paths) expect(hitPaths(hits), label).not.toContain(path);
  },
  ranges({ hits }, byPath, label) {
    for (const [path, places] of Object.entries(byPath)) {
      const found = hitLines(hits, path).flatMap(({ line, ranges }) =>
        ranges.map(([a, b]) => `${line}:${a}-${b}`),
      );
      expect(found, label).toEqual(places);
    }
  },
  marked({ hits }, byPath, label) {
    for (const [path, text] of Object.entries(byPath)) {
      const preview = hitLines(hits, path)[0]?.preview;
      expect(preview?.text.slice(...preview.ranges[0]), label).toBe(text);
      expect(preview.text.length, label).toBeLessThanOrEqual(500);
    }
  },
  best({ hits }, byPath, label) {
    for (const [path, line] of Object.entries(byPath))
      expect(findHit(hits, path)?.bestLine, label).toBe(line);
  },
  lines({ hits }, byPath, label) {
    for (const [path, numbers] of Object.entries(byPath))
      expect(
        hitLines(hits, path).map(({ line }) => line),
        label,
      ).toEqual(numbers);
  },
  symbols({ hits }, byPath, label) {
    for (const [path, trail] of Object.entries(byPath)) {
      const { lines, bestLine } = findHit(hits, path);
      expect(lines.find(({ line }) => line === bestLine).symbols, label).toEqual(trail);
    }
  },
  formats({ hits }, byPath, label) {
    for (const [path, format] of Object.entries(byPath))
      expect(findHit(hits, path).document, label).toBe(format);
  },
  locations({ hits }, byPath, label) {
    for (const [path, locations] of Object.entries(byPath))
      expect(
        hitLines(hits, path).map(({ location }) => location),
        label,
      ).toEqual(locations);
  },
  headings({ hits }, byPath, label) {
    for (const [path, trail] of Object.entries(byPath))
      expect(hitLines(hits, path)[0].headings, label).toEqual(trail);
  },
  async count(_, totals, label, server, params) {
    expect(await server.request("xun/count", params), label).toEqual({ ...totals, complete: true });
  },
  suggestion: (result, text, label) => expect(result.suggestion, label).toBe(text),
  notice: ({ notices = [] }, pattern, label) =>
    expect(notices, label).toEqual(pattern ? [expect.stringMatching(pattern)] : []),
  async skipped(_, paths, label, server) {
    expect(hitPaths(await server.request("xun/skipped", {})).sort(), label).toEqual(paths);
  },
};
