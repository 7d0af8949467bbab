import { expect, test } from "vitest";
import { SegmentInbox, SegmentOutbox } from "../../../../server/engine/indexer/segment-delivery.ts";

test("a segment's bytes cross once, and are in every publication until it is on disk", () => {
  const [outbox, inbox] = [new SegmentOutbox(), new SegmentInbox()];
  const reports = [{ root: "/a" }, { root: "/b" }];
  const publish = (root, locations) => {
    const segments = Object.entries(locations).map(([id, location]) => ({ id, location, deleted: [] }));
    const state = { kind: "state", publications: [{ root, segments, changesResults: true }], reports };
    const message = structuredClone(outbox.omitSent(state));
    const sent = message.publications[0].segments.filter(({ location }) => location.byteLength > 0);
    expect(inbox.restoreOmitted(message)).toEqual(state);
    return sent.map(({ id }) => id);
  };
  const [one, two, other] = [1, 2, 3].map((byte) => Uint8Array.of(byte));
  expect(publish("/a", { one })).toEqual(["one"]);
  expect(publish("/b", { other })).toEqual(["other"]);
  expect(publish("/a", { one, two })).toEqual(["two"]);
  expect(publish("/a", { one: "one.seg", two })).toEqual([]);
  expect(publish("/b", { other })).toEqual([]);
});
