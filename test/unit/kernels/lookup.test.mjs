import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SegmentBuilder } from "../../../server/backends/embedded/build/segment-builder";
import { SegmentReader } from "../../../server/backends/embedded/read/segment-reader";
import { selectCandidates } from "../../../server/backends/embedded/read/select";
import { Snapshot } from "../../../server/backends/embedded/read/snapshot";
import { withKernel, withReader } from "../../../server/backends/embedded/read/snapshot-reader";
import { findWords } from "../../../server/backends/embedded/read/vocabulary";
import { Document } from "../../../server/documents/document";
import { LookupKernel } from "../../../server/kernels/lookup";
import { compareStrings, createComparator } from "../../../server/query/order";
import { analyzeDocument } from "../../../server/scoring/analysis";
import { PlainIndex } from "./plain-lookup.mjs";

const PARTS = [
  ..."aX7__я",
  "lock",
  "Lock",
  "LOCK",
  "locked",
  "Locking",
  "run",
  "Runs",
  "copy",
  "Copies",
  "et",
];
/** None folds to another, as the twin folds only ASCII. */
const HAN = [..."文件夹𩸽"];
const SORTS = ["relevance", "path", "-path", "size", "-size", "modified", "-modified"];
const SECTION_KINDS = 16;
const PAGE_SIZE = 4096;

const joinSome = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((chosen) => chosen.join(""));

const word = fc.oneof({ arbitrary: joinSome(PARTS, 5), weight: 20 }, joinSome(["_", "_a", "_et"], 60));
const token = fc.oneof(word, word, word, joinSome(HAN, 5), joinSome([..."->→"], 3));
const repeated = fc
  .tuple(token, fc.constantFrom(1, 1, 1, 1, 2, 4, 130))
  .map(([text, times]) => `${text} `.repeat(times));
/** Each is a paragraph, so that no word goes on in the next. */
const line = fc
  .tuple(fc.constantFrom("", "", "# "), fc.array(repeated, { maxLength: 4 }))
  .map(([mark, tokens]) => `${mark}${tokens.join("")}\n\n`);
const file = fc.record({
  name: joinSome([...PARTS, ...HAN, ".", "-"], 3),
  text: fc.array(line, { maxLength: 3 }).map((lines) => lines.join("")),
  modified: fc.integer({ min: -2, max: 2 }),
  isDeleted: fc.nat(7).map((draw) => draw === 7),
});

const cut = fc
  .tuple(token, fc.nat(4), fc.integer({ min: 1, max: 12 }))
  .map(([text, start, length]) => [...text.toLowerCase()].slice(start, start + length).join("") || "a");
const plainWord = joinSome(
  PARTS.filter((part) => part !== "_"),
  2,
).map((text) => text.toLowerCase());
const edits = fc.constantFrom(1, 2);
const kind = fc.constant;
const leafQuery = fc.oneof(
  {
    arbitrary: fc.record({ kind: kind("text"), text: cut, startsWord: fc.boolean(), endsWord: fc.boolean() }),
    weight: 3,
  },
  { arbitrary: fc.record({ kind: kind("text"), text: cut }), weight: 3 },
  fc.record({ kind: kind("stem"), word: plainWord }),
  fc.record({ kind: kind("typo"), text: plainWord, edits }),
  fc.record({ kind: kind("han"), choices: fc.array(joinSome(HAN, 3), { minLength: 1, maxLength: 4 }) }),
);
const combinedQuery = fc.record({
  kind: fc.constantFrom("and", "or"),
  children: fc.array(leafQuery, { minLength: 2, maxLength: 2 }),
});
const rankingTerm = fc.record({
  indexQuery: fc.oneof(leafQuery, leafQuery, combinedQuery),
  weight: fc.constantFrom(1, 0.3),
  name: fc.option(cut, { nil: undefined }),
  isLooseWord: fc.boolean(),
});
const search = fc.record({
  ranking: fc.array(rankingTerm, { minLength: 1, maxLength: 3 }),
  sort: fc.constantFrom(...SORTS),
  pageSize: fc.constantFrom(24, 100, 5000),
});

/** Of symbols, which have no words for a term to match. */
const toFolderName = (number) => String(number).replace(/\d/g, (digit) => "!#%&()+,-="[digit]);

/** Each list of files becomes a segment. */
function indexBothWays(fileLists) {
  const documents = [];
  const views = fileLists.map((files) => {
    const builder = new SegmentBuilder();
    for (const { name, text, modified, isDeleted } of files) {
      const path = `${toFolderName((documents.length * 7919) % 10007)}/${name}${documents.length % 4 > 0 ? ".md" : ""}`;
      const document = new Document({ path, encoding: "utf8", content: text });
      const entry = { path, size: text.length, modified, stamp: 0 };
      builder.addDocument(entry, document);
      documents.push({ ...entry, ...analyzeDocument(document), repo: "project", text, isDeleted });
    }
    const deleted = [...files.keys()].filter((docId) => files[docId].isDeleted);
    const folder = { root: "/project", name: "project" };
    return { segment: new SegmentReader("segment", builder.finish()), folder, deleted };
  });
  return { snapshot: new Snapshot(views), plain: new PlainIndex(documents) };
}

async function expectSameAsTwin({ snapshot, plain }, { ranking, sort, pageSize }, prepare = () => undefined) {
  const indexQuery = { kind: "or", children: ranking.map((term) => term.indexQuery) };
  const candidates = withReader(snapshot, (reader) => {
    prepare(reader);
    return selectCandidates(reader, { indexQuery, ranking, sort }, true);
  });
  const found = [];
  for (let page; (page = await candidates.next(pageSize)).length > 0;) found.push(...page);
  const expected = plain
    .score(ranking)
    .map(({ docId, score }) => ({ ...plain.documents[docId], score }))
    .sort(createComparator(sort));
  const describe = (files) => files.map(({ path, score }) => `${path} ${score}`);
  expect(describe(found)).toEqual(describe(expected));
  expect(candidates.count).toBe(expected.length);
}

const segments = fc.array(fc.array(file, { maxLength: 25, size: "max" }), { minLength: 1, maxLength: 3 });

test("a selection has the documents, scores and order of the plain twin", async () => {
  const searches = fc.array(search, { minLength: 15, maxLength: 15 });
  await fc.assert(
    fc.asyncProperty(segments, searches, async (fileLists, all) => {
      const indexes = indexBothWays(fileLists);
      for (const one of all) await expectSameAsTwin(indexes, one);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("so it has in an index of many pages, however few of them the cache holds", async () => {
  const huge = { name: "huge", text: "lock".repeat(5000), modified: 0, isDeleted: false };
  const indexes = indexBothWays([fc.sample(file, { seed: 1, numRuns: 5000 }), [huge]]);
  const shrinkCache = (frames) => (reader) => {
    for (let ring = 0; ring < SECTION_KINDS; ring++) reader.kernel.exports.limitRing(ring, 16 * ring, frames);
  };
  await fc.assert(
    fc.asyncProperty(search, fc.constantFrom(0, 1, 2, 3, 16), (one, frames) =>
      expectSameAsTwin(indexes, one, shrinkCache(frames)),
    ),
    { seed: 1, numRuns: 80 },
  );
});

test("the words for a prefix or a typo are those of the plain twin", () => {
  const pattern = fc.oneof(
    fc.record({
      kind: kind("prefix"),
      text: cut.filter((text) => /^[\wя]+$/.test(text) && /[^_]/.test(text)),
    }),
    fc.record({ kind: kind("typo"), text: plainWord.filter((text) => text.length > 2), edits }),
  );
  const byWord = (words) => words.toSorted((left, right) => compareStrings(left.word, right.word));
  fc.assert(
    fc.property(segments, fc.array(pattern, { minLength: 10 }), (fileLists, patterns) => {
      const { snapshot, plain } = indexBothWays(fileLists);
      for (const one of patterns) {
        const found = withReader(snapshot, (reader) => findWords(reader, one, 10_000));
        expect(byWord(found)).toEqual(byWord(plain.countWords(one)));
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("keys are ordered as a stable sort orders them", () => {
  const key = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ noNaN: true })).map((value) => value + 0);
  fc.assert(
    fc.property(fc.array(key, { minLength: 1, maxLength: 300, size: "max" }), fc.nat(), (values, draw) => {
      const keys = Float64Array.from(values);
      const sorted = [...keys.keys()].sort(
        (left, right) => Number(keys[left] < keys[right]) - Number(keys[left] > keys[right]),
      );
      const wanted = 1 + (draw % keys.length);
      const greatest = sorted.filter((slot) => keys[slot] >= keys[sorted[wanted - 1]]);
      expect([...withKernel((kernel) => kernel.sortByKey(keys, Int32Array.from(keys.keys())))]).toEqual(
        sorted,
      );
      expect([...withKernel((kernel) => kernel.orderGreatest(keys, wanted))]).toEqual(greatest);
    }),
    { seed: 1 },
  );
});

test("a page of any size is accepted with zlib's checksum, and refused with one bit changed", () => {
  const runs = 300;
  let stored;
  let nextKey = 1;
  const kernel = new LookupKernel({
    readSegment: (start, size, target, offset) => target.set(stored.subarray(start, start + size), offset),
    rejectPage: (page) => expect.fail(`page ${page} is refused`),
  });
  // Room for every load, since a ring that is full is not prefetched into.
  kernel.exports.createCache(4 * runs);
  kernel.exports.limitRing(0, 0, 4 * runs);
  const load = (bytes, checksums) => {
    stored = bytes;
    const section = [0, bytes.length, (nextKey += 2)];
    kernel.exports.enterSegment(
      kernel.writeInts([0, 0, bytes.length, kernel.writeInts(checksums), ...section]),
    );
    kernel.exports.prefetch(0);
  };
  const size = fc.oneof(fc.integer({ min: 1, max: 400 }), fc.integer({ min: 1, max: 2 * PAGE_SIZE }));
  const body = size.chain((length) => fc.uint8Array({ minLength: length, maxLength: length }));
  fc.assert(
    fc.property(body, fc.nat(), (bytes, draw) => {
      const checksums = [crc32(bytes.subarray(0, PAGE_SIZE)), crc32(bytes.subarray(PAGE_SIZE))];
      load(bytes, checksums);
      const at = (draw >> 3) % bytes.length;
      bytes[at] ^= 1 << (draw & 7);
      expect(() => load(bytes, checksums)).toThrow(`page ${Math.floor(at / PAGE_SIZE)} is refused`);
    }),
    { seed: 1, numRuns: runs },
  );
});
