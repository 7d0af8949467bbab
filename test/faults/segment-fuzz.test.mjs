import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { mergeSegments } from "../../server/backends/embedded/build/merge-segments";
import { SegmentBuilder } from "../../server/backends/embedded/build/segment-builder";
import { DamagedIndexError } from "../../server/backends/embedded/format/container";
import { WriterSegment } from "../../server/backends/embedded/write/writer-segment";
import { Document } from "../../server/documents/document";
import { backendOn } from "./support/backend.mjs";
import { createRandom } from "./support/random.mjs";
import { pickSubstring, generateText } from "./support/texts.mjs";

const ROUNDS = 600;
const random = createRandom(1);
const TEXTS = Array.from({ length: 400 }, () => generateText(random));
const QUERIES = Array.from({ length: 40 }, () => pickSubstring(random, random.pick(TEXTS)));

function buildSegment(texts) {
  const builder = new SegmentBuilder();
  texts.forEach((text, i) =>
    builder.addDocument(
      { path: `${i}.txt`, size: text.length, modified: 0, stamp: i },
      new Document({ path: `${i}.txt`, encoding: "utf8", content: text }),
    ),
  );
  return builder.finish();
}

const SOUND = buildSegment(TEXTS);
const OTHER = buildSegment(TEXTS.toReversed());
/** The footer is small and decides how all else is read, so it is aimed at as often as the rest. */
const anywhere = () => SOUND.length - 1 - random.below(random.pick([SOUND.length, 128]));
const stretch = (start = anywhere()) => [start, Math.min(SOUND.length, start + 1 + random.below(5000))];

const MUTATIONS = [
  (bytes) => ((bytes[anywhere()] ^= 1 << random.below(8)), bytes),
  (bytes) => bytes.subarray(0, anywhere()),
  (bytes) => bytes.subarray(1 + random.below(9000)),
  (bytes) => bytes.fill(random.pick([0, 0xff]), ...stretch()),
  (bytes) => bytes.copyWithin(anywhere(), ...stretch()),
  (bytes) => Buffer.concat([bytes, bytes.subarray(...stretch())]),
  (bytes, at = anywhere()) => Buffer.concat([bytes.subarray(0, at), OTHER.subarray(at)]),
  (bytes) => bytes.subarray(0, random.below(40)).map(() => random.below(256)),
];

function* damagedCopies(count) {
  for (let made = 0; made < count;) {
    const bytes = MUTATIONS[random.below(MUTATIONS.length)](Buffer.from(SOUND));
    if (bytes.equals(SOUND) || bytes.equals(OTHER)) continue;
    made++;
    yield bytes;
  }
}

const open = (bytes) => backendOn([{ id: "a", location: bytes, deleted: [] }]);
const merge = (bytes) => mergeSegments([{ id: "a", source: { kind: "memory", bytes }, deleted: [] }]);

test("a damaged segment gives the right answer or is reported, and never anything else", async () => {
  const sound = open(SOUND);
  const answers = new Map();
  for (const query of QUERIES) answers.set(query, JSON.stringify(await sound.proposals(query)));
  const outcomes = new Set();
  for (const bytes of damagedCopies(ROUNDS)) {
    const { proposals, damage } = open(bytes);
    for (const query of random.some(4, () => random.pick(QUERIES))) {
      const answer = JSON.stringify(await proposals(query));
      expect(answer, query).toBe(damage.length > 0 ? "[]" : answers.get(query));
      outcomes.add(damage.length > 0 ? "reported" : "right");
    }
  }
  expect([...outcomes].sort()).toEqual(["reported", "right"]);
});

test("the check at start finds any damage", () => {
  WriterSegment.fromBytes(SOUND).verify();
  for (const bytes of damagedCopies(ROUNDS))
    expect(() => WriterSegment.fromBytes(bytes).verify()).toThrow(DamagedIndexError);
});

test("a merge of a damaged segment fails, or gives what the sound one would", () => {
  const expected = merge(SOUND);
  for (const bytes of damagedCopies(ROUNDS / 6)) {
    let outcome;
    try {
      outcome = merge(bytes).equals(expected);
    } catch (error) {
      outcome = error instanceof DamagedIndexError || error;
    }
    expect(outcome).toBe(true);
  }
});

test("a whole segment of another format version is refused", () => {
  const bytes = Buffer.from(SOUND);
  const end = bytes.length;
  bytes[end - 8]++;
  bytes.writeUInt32LE(crc32(bytes.subarray(end - 16 - bytes.readUInt32LE(end - 12), end - 4)), end - 4);
  expect(open(bytes).damage).toMatchObject([{ message: expect.stringMatching(/format version/) }]);
});

test("segments that are replaced go on answering if their successor is gone before it is opened", async () => {
  const { reader, proposals, damage } = open(SOUND);
  const before = await proposals("user");
  reader.publish([{ id: "b", location: `${import.meta.filename}.gone`, deleted: [] }]);
  expect(damage).toMatchObject([{ segmentId: "b" }]);
  expect(before).not.toEqual([]);
  expect(await proposals("user")).toEqual(before);
});
