import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text as readText } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { LIMITS } from "../../shared/limits";
import { binary, PROJECT_ROOT } from "../support/binary.mjs";
import { runXun } from "../support/cli.mjs";
import { codeBlocks } from "../support/docs.mjs";
import { makePdf } from "../support/documents.mjs";
import { afterTest, linuxTest, slowFiles, tempFolder } from "../support/fixtures.mjs";
import { connectAgent } from "../support/mcp.mjs";
import { codeCell, notebook } from "../support/notebooks.mjs";
import { createFolder } from "../support/scratch.mjs";

const CART = `export class Cart {
  total = 0;
  add(item: Item) {
    this.total += item.price;
    this.items.push(item);
  }
  refund = (item: Item) => -item.price;
}
`;
const WIDE = Array.from({ length: 25 }, (_, i) => `wide/${i}.txt`);
const FILES = {
  ".gitignore": ".env\nbuild/\n",
  "build/log.txt": "ocelot\n",
  ".env": "hidden_token=1\n",
  "src/cart.ts": CART,
  "src/use.ts": 'import { Cart } from "./cart";\nnew Cart().add(bestprice);\n',
  "docs/pool.md": "# Setup\n\nconnection pooling keeps sockets\n",
  "docs/copy.md": "pooling keeps sockets warm\n",
  "docs/spec.pdf": makePdf([["cover"], ["walrus"]]),
  "docs/plot.ipynb": notebook([codeCell("x = 1"), codeCell('print("narwhal")')]),
  "image.bin": Buffer.alloc(100),
  "long.log": "beacon\nfiller\n".repeat(3000),
  ...Object.fromEntries(WIDE.map((name) => [name, `gadget ${"é".repeat(400)}\n`.repeat(9)])),
};

const listPaths = (text) =>
  text.match(/^[^\s§]+\.\w+(?= \(|$)/gm)?.map((name) => name.replaceAll("\\", "/")) ?? [];

describe("in one folder", () => {
  let disk, agent;
  beforeAll(async () => {
    disk = createFolder({ "outside/secret.txt": "hidden_token=2\n" });
    for (const [name, content] of Object.entries(FILES)) disk.write(`project/${name}`, content);
    disk.link("project/out.txt", disk.at("outside/secret.txt"));
    disk.link("project/out", disk.at("outside"));
    disk.link("project/build.txt", "build/log.txt");
    disk.link("project/to-src", "src");
    const command = [process.execPath, binary(), "mcp", "--index-dir", disk.at("index")];
    agent = await connectAgent(command, { cwd: disk.at("project") });
  });
  afterAll(async () => {
    await agent.close();
    disk.dispose();
    expect(agent.errors).toEqual([]);
  });

  async function readPages(name, input) {
    const pages = [];
    for (let offset = "0"; offset; offset = /offset: (\d+)$/.exec(pages.at(-1))?.[1])
      pages.push(await agent.ask(name, { ...input, offset: Number(offset) }));
    for (const page of pages) expect(Buffer.byteLength(page)).toBeLessThanOrEqual(LIMITS.agentAnswerBytes);
    return pages;
  }

  test("lists four read-only tools, and names its folder", async () => {
    const { tools } = await agent.client.listTools();
    const readOnly = tools.filter(({ annotations }) => annotations.readOnlyHint).map(({ name }) => name);
    expect(readOnly).toEqual(["search", "definitions", "count", "similar"]);
    expect(agent.client.getInstructions()).toContain(`relative to ${disk.at("project")}`);
  });

  test("answers as the manual shows", async () => {
    const answer = await agent.ask("search", { query: "price", limit: 1, maxLines: 1 });
    expect(`${answer}\n`).toBe(codeBlocks("agents.md", "text")[0]);
  });

  test.each([
    ["search", { query: "price", wholeWord: true }, ["src/cart.ts"]],
    ["search", { query: "PRICE", caseSensitive: true, related: false }, []],
    ["search", { query: "best.rice", mode: "regex" }, ["src/use.ts"]],
    ["search", { query: "-item.price", mode: "literal" }, ["src/cart.ts"]],
    ["search", { query: "price", include: ["use.*"] }, ["src/use.ts"]],
    ["search", { query: "price", exclude: ["use.*"] }, ["src/cart.ts"]],
    ["search", { query: "price OR warm", path: "docs" }, ["docs/copy.md"]],
    ["search", { query: "bestprice OR warm", path: "to-src" }, ["src/use.ts"]],
    ["search", { query: "price", path: "docs/../src/use.ts" }, ["src/use.ts"]],
    ["search", { query: "price", path: "to-src/use.ts" }, ["src/use.ts"]],
    ["search", { query: "ocelot", path: "build.txt" }, ["build.txt"]],
    ["search", { query: "hidden_token", related: false }, []],
    ["search", { query: "pooling warm" }, ["docs/copy.md"]],
    ["search", { query: "pooling warm", related: true }, ["docs/copy.md", "docs/pool.md"]],
    ["search", { query: "price", offset: Number.MAX_SAFE_INTEGER }, []],
    ["definitions", { name: "Cart" }, ["src/cart.ts"]],
    ["definitions", { name: "Cart", path: "docs" }, []],
    ["similar", { path: "docs/pool.md" }, ["docs/copy.md"]],
    ["similar", { text: "warm sockets", limit: 1 }, ["docs/copy.md"]],
  ])("%s %j finds %j", async (name, input, paths) => {
    expect(listPaths(await agent.ask(name, input))).toEqual(paths);
  });

  test.each([
    ["definitions", { name: "Cart.add()", context: 0 }, /\n§ Cart › add\n3: add\(item: Item\) \{$/],
    ["definitions", { name: "Basket" }, /^No definition was found/],
    ["count", { query: "item", caseSensitive: true }, /^6 matches on 4 lines in 1 file\.$/],
    ["search", { query: "connection" }, /\n§ Setup\n3: connection/],
    ["search", { query: "walrus" }, /spec\.pdf \(text extracted from pdf\)\n(.*\n)*\d+ \[page 2\]: walrus/],
    ["search", { query: "narwhal" }, /\n\d+ \[cell 2\]: print\("narwhal"\)$/],
    ["search", { query: "why is it warm" }, /^No file matches exactly[^]*copy\.md \(related\)\n/],
    ["search", { query: "walrus|narwhal" }, /^No file matches exactly.*set mode to "regex"/],
    ["count", { query: "wal.*us" }, /^0 matches.*set mode to "regex"/],
    ["count", { query: "ocelot", path: "build" }, /^0 matches.*Ignored files/],
    ["search", { query: "conection" }, /This query has exact matches: connection/],
    ["search", { query: "price", offset: 2 }, /no files from offset 2 on/],
  ])("%s %j says %s", async (name, input, pattern) => {
    expect(await agent.ask(name, input)).toMatch(pattern);
  });

  test("pages that the size cuts have each file once", async () => {
    const pages = await readPages("search", { query: "gadget", limit: 1000, maxLines: 9 });
    expect(pages.length).toBeGreaterThan(2);
    expect(pages.flatMap(listPaths).sort()).toEqual(WIDE.toSorted());
  });

  test("pages of one file have each matching line once", async () => {
    const pages = await readPages("search", { query: "beacon", path: "long.log" });
    expect(pages.length).toBeGreaterThan(2);
    const expected = Array.from({ length: 3000 }, (_, at) => `${2 * at + 1}: beacon`);
    expect(pages.join("\n").match(/^\d+: .*/gm)).toEqual(expected);
  });

  test.each([
    ["search", {}, /query/],
    ["search", { query: "" }, /query/],
    ["search", { query: "a", glob: "*.ts" }, /"glob"/],
    ["search", { query: "a", limit: -1 }, /limit/],
    ["search", { query: "(", mode: "regex" }, /unterminated group/],
    ["search", { query: `(${"连".repeat(9000)}`, mode: "regex" }, /regular expression/],
    ["search", { query: "a", path: "nowhere" }, /No such file or folder: nowhere/],
    ["search", { query: "a", path: "image.bin" }, /binary/],
    ["definitions", { name: "class Cart" }, /one name/],
    ["similar", {}, /either a path or a text/],
    ["similar", { path: "src" }, /is a folder/],
  ])("%s refuses bad input (%#)", async (name, input, cause) => {
    const { text, isError } = await agent.call(name, input);
    expect([text, isError]).toEqual([expect.stringMatching(cause), true]);
    expect(Buffer.byteLength(text)).toBeLessThanOrEqual(LIMITS.agentAnswerBytes);
  });

  test("refuses each path that is outside or left out, with the reason", async () => {
    const causes = [
      ["../outside/secret.txt", /is outside the folders/],
      ["../outside/missing.txt", /is outside the folders/],
      ["src/../..", /is outside the folders/],
      [disk.at("outside"), /is outside the folders/],
      [disk.uri("outside/secret.txt"), /is outside the folders/],
      [`${disk.uri("project")}/%2e%2e/outside/secret.txt`, /is outside the folders/],
      ["out.txt", /link that leads out/],
      ["out", /link that leads out/],
      ["out/secret.txt", /link that leads out/],
      ["out/missing.txt", /link that leads out/],
      [".env", /\.gitignore/],
    ];
    const tools = {
      search: { query: "token" },
      count: { query: "token" },
      definitions: { name: "a" },
      similar: {},
    };
    for (const [path, cause] of causes)
      for (const [name, input] of Object.entries(tools))
        expect(await agent.call(name, { ...input, path }), `${name} ${path}`).toEqual({
          text: expect.stringMatching(cause),
          isError: true,
        });
  });

  test("no query, glob or suggestion reaches outside", async () => {
    disk.write("outside/secret.txt", "classified\n");
    for (const input of [
      { query: "classified" },
      { query: "clasified" },
      { query: "classified path:../outside/**" },
      { query: `classified path:${disk.at("outside")}` },
      { query: "classified", include: ["../**", disk.at("outside/**"), "out/**"] },
    ])
      expect(await agent.ask("search", input)).not.toMatch(/secret|out\.txt|: classified/);
  });

  test("takes an absolute path or a URI that is inside", async () => {
    for (const path of [disk.at("project/src/use.ts"), disk.uri("project/src/use.ts")])
      expect(listPaths(await agent.ask("search", { query: "price", path }))).toEqual(["src/use.ts"]);
  });

  test("finds a file that was just written, and not one that has just become a link out", async () => {
    for (let round = 0; round < 5; round++) {
      disk.write("project/fresh.txt", `zebra${round}\n`);
      const input = { query: `zebra${round}`, path: round % 2 ? undefined : "fresh.txt" };
      expect(await agent.ask("search", input)).toContain(`fresh.txt\n1: zebra${round}`);
    }
    disk.write("outside/fresh.txt", "zebra4\n");
    disk.remove("project/fresh.txt");
    disk.link("project/fresh.txt", disk.at("outside/fresh.txt"));
    expect(await agent.ask("count", { query: "zebra4" })).toMatch(/^0 matches/);
  });

  linuxTest("gives a name that text cannot hold as a URI, and takes that back", async () => {
    disk.write("project/two\nlines.txt", "okapi\n");
    const uri = disk.uri("project/two\nlines.txt");
    expect(await agent.ask("search", { query: "okapi" })).toContain(`\n${uri}\n1: okapi`);
    expect(await agent.ask("count", { query: "okapi", path: uri })).toMatch(/^1 match /);
  });
});

test("while the index builds, it lists its tools and takes a cancellation, and a call waits for all files", async () => {
  const args = ["mcp", "--index-dir", tempFolder().root, tempFolder(slowFiles()).root];
  const agent = await connectAgent([process.execPath, binary(), ...args]);
  afterTest(agent.close);
  const controller = new AbortController();
  const cancelled = agent.call("search", { query: "needle" }, { signal: controller.signal });
  const counted = agent.ask("count", { query: "needle" });
  expect(await Promise.race([counted, agent.client.listTools()])).toHaveProperty("tools");
  controller.abort();
  await expect(cancelled).rejects.toThrow(/abort/);
  expect(await counted).toBe("1500 matches on 1500 lines in 1500 files.");
  // The client would report an answer to the call that it has cancelled.
  await agent.close();
  expect(agent.errors).toEqual([]);
});

test("with several folders, paths are absolute, and the indexing flags hold", async () => {
  const disk = tempFolder({
    "a/x.txt": "otter",
    "a/.ignore": "x.txt",
    "b/x.txt": "otter",
    "b/y.txt": "otter",
  });
  const args = ["mcp", "--no-ignore", "--index-dir", "index", "a", "b"];
  const agent = await connectAgent([process.execPath, binary(), ...args], { cwd: disk.root });
  afterTest(agent.close);
  const find = async (path) =>
    (await agent.ask("search", { query: "otter sort:path", maxLines: 0, path })).split("\n").slice(2).sort();
  expect(await find()).toEqual(["a/x.txt", "b/x.txt", "b/y.txt"].map(disk.at));
  expect(await find("a")).toEqual([disk.at("a/x.txt")]);
  expect(await find("y.txt")).toEqual([disk.at("b/y.txt")]);
  await expect(find("x.txt")).rejects.toThrow(`could be ${disk.at("a/x.txt")} or ${disk.at("b/x.txt")}`);
});

test("it stays confined when it asks a server that follows links", async () => {
  const disk = tempFolder({ "a/x.txt": "otter", "outside/y.txt": "otter" });
  disk.link("a/out", disk.at("outside"));
  const options = { cwd: disk.at("a"), env: { ...process.env, XUN_RUNTIME_DIR: disk.at("run") } };
  const command = (name) => [binary(), name, "--index-dir", disk.at("index")];
  const watcher = spawn(process.execPath, command("watch"), options);
  afterTest(() => watcher.kill("SIGKILL"));
  await Promise.race([once(watcher.stdout, "data"), once(watcher.stderr, "data")]);
  const agent = await connectAgent([process.execPath, ...command("mcp")], options);
  afterTest(agent.close);
  expect(await agent.ask("search", { query: "otter", maxLines: 0 })).toBe("1 file matches.\n\nx.txt");
  // Had it indexed the folder itself, it would be a second server.
  expect(fs.readdirSync(disk.at("run")).filter((name) => name.endsWith(".json"))).toHaveLength(1);
});

test("when its input closes, it answers what it was asked, commits its index and exits", async () => {
  const disk = tempFolder({ "a/x.txt": "otter" });
  const child = spawn(process.execPath, [binary(), "mcp", "--index-dir", "index", "a"], { cwd: disk.root });
  afterTest(() => child.kill("SIGKILL"));
  const params = { name: "count", arguments: { query: "otter" } };
  child.stdin.end(`not JSON\n${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params })}\n`);
  const [stdout, stderr, [status]] = await Promise.all([
    readText(child.stdout),
    readText(child.stderr),
    once(child, "exit"),
  ]);
  expect(JSON.parse(stdout).result.content[0].text).toBe("1 match on 1 line in 1 file.");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^xun: .*JSON\n$/)]);
  const stored = fs.readdirSync(disk.at("index"), { recursive: true }).map((name) => path.basename(name));
  expect(stored).toEqual(expect.arrayContaining(["manifest", expect.stringMatching(/\.seg$/)]));
});

test("a folder that does not exist is an error at the start", async () => {
  const result = await runXun(["mcp", "nowhere"], { cwd: tempFolder().root });
  expect(result).toEqual({ status: 2, stdout: "", stderr: "xun: No such folder: nowhere\n" });
});

test("the SDK is bundled without its HTTP servers", () => {
  const licences = fs.readFileSync(path.join(PROJECT_ROOT, "dist/THIRD-PARTY-LICENSES.txt"), "utf8");
  expect(licences).toMatch(/^@modelcontextprotocol\/sdk /m);
  expect(licences).not.toMatch(/^(express|hono|@hono\/node-server|eventsource) \d/m);
});
