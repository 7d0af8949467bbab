import { expect, test } from "vitest";
import { codeBlocks } from "../support/docs.mjs";
import { serveFiles } from "../support/fixtures.mjs";

test("the protocol page's request gets the answer that the page shows", async () => {
  const [text] = codeBlocks("protocol.md", "text");
  const [{ method, params }, shown] = codeBlocks("protocol.md", "json").map((block) => JSON.parse(block));
  const { server, disk } = await serveFiles({ "docs/db.md": text });
  const { repo, score, uri } = shown.hits[0];
  const result = await server.request(method, params);
  expect(result.hits[0].uri).toBe(disk.uri("docs/db.md"));
  expect({ ...result, hits: result.hits.map((hit) => ({ ...hit, repo, score, uri })) }).toEqual(shown);
});
