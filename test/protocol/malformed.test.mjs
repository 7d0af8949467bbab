import fc from "fast-check";
import { expect, test } from "vitest";
import { ErrorCodes } from "vscode-languageserver-protocol";
import { refusal } from "../support/failures.mjs";
import { serveFiles } from "../support/fixtures.mjs";

const FILES = { "a.txt": "needle" };
const search = (fields) => ["xun/search", { query: "needle", ...fields }];

const REFUSED = [
  ["xun/search", undefined, /params\.query is missing/],
  ["xun/search", ["needle"], /params must be an object/],
  [...search({ query: 5 }), /params\.query must be a string \(got 5\)/],
  [...search({ mode: "fuzzy" }), /mode must be one of query, literal, regex/],
  [...search({ caseSensitive: "yes" }), /caseSensitive must be true or false/],
  [...search({ limit: -1 }), /limit must be a whole number from 0 to the limit of 100000/],
  [...search({ limit: 100_001 }), /params\.limit/],
  [...search({ limit: "20" }), /params\.limit/],
  [...search({ offset: 1.5 }), /params\.offset/],
  [...search({ maxLines: 1_000_001 }), /params\.maxLines/],
  [...search({ context: 101 }), /params\.context/],
  [...search({ wholeLines: "yes" }), /params\.wholeLines/],
  [...search({ include: "*.c" }), /include must be a list of strings/],
  [...search({ exclude: ["a", 2] }), /exclude\[1\] must be a string/],
  [...search({ sort: "name" }), /sort must be one of/],
  [...search({ within: "src" }), /within must be a URI/],
  [...search({ workingSet: ["file:///a"] }), /workingSet must be an object/],
  [...search({ workingSet: { active: "a.txt" } }), /workingSet\.active must be a URI/],
  [...search({ workingSet: { open: "file:///a" } }), /workingSet\.open must be a list/],
  [...search({ workingSet: { open: ["file:///a", 2] } }), /workingSet\.open\[1\] must be a string/],
  [
    ...search({ workingSet: { open: Array(1001).fill("file:///a") } }),
    /open is too long: the limit is 1000 /,
  ],
  [...search({ workingSet: { chosen: ["file:///a"] } }), /chosen\[0\] must be an object/],
  [...search({ workingSet: { chosen: [{ uri: "file:///a" }] } }), /chosen\[0\]\.count is missing/],
  [
    ...search({ workingSet: { chosen: [{ uri: "file:///a", count: -1 }] } }),
    /count must be a number of 0 or/,
  ],
  ["xun/similar", {}, /must have a uri or a text/],
  ["xun/complete", { query: "ne", limit: "all" }, /params\.limit/],
  ["xun/content", {}, /params\.uri is missing/],
  ["xun/why", { uri: 1 }, /params\.uri must be a string/],
  ["xun/reindex", { workDoneToken: {} }, /workDoneToken must be a string or a number/],
  ["xun/credentials", { password: 20261220 }, /^params\.password must be a string\.$/],
];

test("names the field of each malformed request, and goes on answering", async () => {
  const { server } = await serveFiles(FILES);
  for (const [method, params, message] of REFUSED) {
    await expect(server.request(method, params), String(message)).rejects.toMatchObject(refusal(message));
  }
  expect(await server.exactPaths("needle")).toEqual(["a.txt"]);
});

test("takes null for absent, and passes over fields that it does not know", async () => {
  const { server } = await serveFiles(FILES);
  const { hits } = await server.search("needle", { mode: null, limit: null, include: null, colour: "red" });
  expect(hits).toEqual((await server.search("needle")).hits);
  expect(hits).toHaveLength(1);
  for (const params of [undefined, null, [], {}]) {
    expect(await server.request("xun/status", params)).toMatchObject({ files: 1 });
  }
});

test("knows no other method, whatever it is called", async () => {
  const { server } = await serveFiles(FILES);
  for (const method of ["xun/nothing", "textDocument/hover", "constructor"]) {
    await expect(server.request(method, {})).rejects.toMatchObject({ code: ErrorCodes.MethodNotFound });
  }
});

test("outlives messages that are not JSON and notifications of the wrong shape", async () => {
  const { server, disk } = await serveFiles(FILES);
  for (const body of ["{not json", "null", "[]", "{}"]) server.sendRaw(body);
  const methods = [
    ...["didOpen", "didChange", "didSave", "didClose"].map((name) => `textDocument/${name}`),
    ...["didChangeConfiguration", "didChangeWorkspaceFolders"].map((name) => `workspace/${name}`),
    ...["$/cancelRequest", "window/workDoneProgress/cancel"],
  ];
  const shapes = [
    undefined,
    {},
    { event: { added: 3 } },
    { textDocument: { uri: disk.uri("a.txt"), text: 5 } },
  ];
  for (const method of methods) for (const params of shapes) server.notify(method, params);
  expect(await server.exactPaths("needle")).toEqual(["a.txt"]);
});

test("answers any JSON in any field with a result or InvalidParams", async () => {
  const { server } = await serveFiles(FILES);
  const names = [
    "query",
    "mode",
    "limit",
    "offset",
    "maxLines",
    "include",
    "exclude",
    "filters",
    "within",
    "uri",
    "text",
  ];
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.string(), fc.array(fc.string()), fc.nat(30));
  const method = fc.constantFrom("xun/search", "xun/similar", "xun/complete", "xun/why", "xun/content");
  const params = fc.dictionary(fc.constantFrom(...names), value, { maxKeys: 2 });
  const property = fc.asyncProperty(method, params, async (name, fields) => {
    const error = await server.request(name, { query: "needle", ...fields }).then(
      () => undefined,
      (failure) => failure,
    );
    if (error) expect(error).toMatchObject(refusal(/\S/));
  });
  await fc.assert(property, { seed: 7, numRuns: 600 });
});
