import fc from "fast-check";
import { expect, test } from "vitest";
import { readSettings } from "../../../../server/engine/validation/settings";
import { DEFAULT_SETTINGS } from "../../../../shared/settings";

test.for([
  [undefined],
  [null],
  [{}],
  [[]],
  [DEFAULT_SETTINGS],
  [{ exclude: null, cluster: { url: null }, unknown: 1 }],
])("%j means the defaults", ([given]) =>
  expect(readSettings(given)).toEqual({ settings: DEFAULT_SETTINGS, problems: [] }),
);

test("an encoding goes by any of its usual names", () => {
  const { settings } = readSettings({ encodings: { "*.c": "Shift_JIS" }, preferredEncoding: "Big5" });
  expect(settings).toMatchObject({ encodings: { "*.c": "shiftjis" }, preferredEncoding: "cp950" });
});

test("only the wrong value is dropped, at any depth", () => {
  const { settings, problems } = readSettings({
    userWords: ["云计算", 3],
    cluster: { index: "team", timeoutSeconds: "soon" },
    folders: { "file:///a": { encodings: { "*.c": "gbk", "*.h": "none" } }, "file:///b": 1 },
  });
  expect(problems).toHaveLength(4);
  expect(settings).toEqual({
    ...DEFAULT_SETTINGS,
    userWords: ["云计算"],
    cluster: { ...DEFAULT_SETTINGS.cluster, index: "team" },
    folders: { "file:///a": { encodings: { "*.c": "gbk" } } },
  });
});

test("a problem never repeats a cluster's address, which may hold a password", () => {
  const { problems } = readSettings({ cluster: "https://me:hunter2@example.com" });
  expect(problems).toEqual(["The setting xun.cluster must be an object, so it is ignored."]);
});

test("any JSON gives settings that are themselves without fault", () => {
  const key = fc.constantFrom(...Object.keys(DEFAULT_SETTINGS), "url", "repos", "__proto__");
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 5 },
      fc.jsonValue({ maxDepth: 1 }),
      fc.dictionary(key, tie("tree"), { maxKeys: 4 }),
    ),
  }));
  const property = fc.property(tree, (given) => {
    const { settings } = readSettings(given);
    expect(readSettings(settings)).toEqual({ settings, problems: [] });
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});
